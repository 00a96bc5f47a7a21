using System.Diagnostics;
using Deedle;

namespace EpiKit;

/// <summary>What a notebook hands to <c>epikit run</c> besides its pages: numbers for <c>results.json</c>, and CSV files.</summary>
public static class Results
{
    /// <summary>Records a number under <c>values</c>. One that is not finite is left out, with a warning.</summary>
    public static void Value(string key, double value)
    {
        if (double.IsFinite(value))
        {
            Session.Current.Values[key] = value;
        }
        else
        {
            Session.Current.Values.Remove(key);
            Warn(Invariant($"The value '{key}' is {value}, so results.json leaves it out."));
        }
    }

    /// <summary>Does some work, and records how long it took under <c>seconds</c>.</summary>
    public static T Time<T>(string key, Func<T> work)
    {
        var start = Stopwatch.GetTimestamp();
        var result = work();
        Session.Current.Seconds[key] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return result;
    }

    /// <summary>Saves a frame as <c>name.csv</c>. Its first column, <c>date</c> or <c>key</c>, holds the row keys.</summary>
    public static void Save<TKey>(string name, Frame<TKey, string> frame) => Session.Current.Tables[Table.CheckName(name)] = FrameView.Grid(frame).ToCsv();

    /// <summary>Saves a table as CSV without showing it.</summary>
    public static void Save(Table table) => table.Show();

    /// <summary>Records warnings for the console and <c>results.json</c>. Display the result to put them in the paper too.</summary>
    public static Warnings Warn(params IEnumerable<string> warnings)
    {
        string[] lines = [.. warnings.Distinct()];
        Session.Current.Warnings.AddRange([.. lines.Except(Session.Current.Warnings)]);
        return new(lines);
    }
}

/// <summary>Warnings that display as a marked box, or as nothing if there are none.</summary>
public sealed class Warnings
{
    private readonly string[] _lines;

    internal Warnings(string[] lines) => _lines = lines;

    /// <inheritdoc/>
    public override string ToString() => string.Join('\n', _lines);

    internal string ToHtml() => string.Concat(_lines.Select(line =>
        $"""<p class="warning tex2jax_ignore" style="border-left:3px solid #e69f00;padding-left:.7em"><b>Note.</b> {Markup.Html(line)}</p>"""));
}
