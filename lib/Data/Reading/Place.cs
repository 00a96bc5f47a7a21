namespace EpiLib;

/// <summary>One count as read, before dates and number marks are settled.</summary>
internal readonly record struct Entry(int Date, int Line, double Value, Measure Measure, char Doubtful);

/// <summary>A place in a file, and its rows if they are wanted.</summary>
internal sealed class Place(string[] names)
{
    /// <summary>Its name at each level, from country to city; empty where it spans that level.</summary>
    public string[] Path => names;

    public string Label => string.Join('/', names.Where(name => name != ""));

    /// <summary>The place that it is, or is part of, which matches the region asked for; null if none does.</summary>
    public (int Level, string Label)? Match { get; set; }

    /// <summary>Null while its rows are not wanted.</summary>
    public List<Entry>? Entries { get; set; }

    /// <summary>In a line list, the number of rows on each date.</summary>
    public Dictionary<int, int> Tally => field ??= [];
}
