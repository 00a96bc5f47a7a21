using Deedle;

namespace EpiLib;

/// <summary>Builds Deedle frames. NaN becomes a missing value.</summary>
internal static class Frames
{
    public static Frame<TKey, string> Of<TKey>(IReadOnlyList<TKey> keys, IEnumerable<(string Name, IReadOnlyList<double> Values)> columns) =>
        Frame.FromColumns(columns.Select(c => KeyValuePair.Create(c.Name, new Series<TKey, double>(keys, c.Values))));
}
