using Deedle;

namespace EpiLib;

/// <summary>One data set of the <see cref="Catalog"/>. Region names match in any letter case.</summary>
public sealed class DataSet
{
    internal DataSet(CatalogEntry entry) => Entry = entry;

    /// <summary>Its short name, such as <c>brazil-states</c>.</summary>
    public string Name => Entry.Name;

    /// <summary>Whether reading it gives the real data or the stand-in.</summary>
    public DataKind Kind => Catalog.Store.Open(Entry).Source.Kind;

    /// <summary>The names of its regions.</summary>
    public IReadOnlyList<string> Regions => Read(rows => CaseReader.Regions(rows, Entry.Layout));

    internal CatalogEntry Entry { get; }

    /// <summary>A region's cumulative counts: a row for each date, and a column for each of cases, deaths and recovered that the set has.</summary>
    public Frame<DateOnly, string> Frame(string region) => Read(rows => CaseReader.Read(rows, Entry.Layout, region));

    /// <summary>The first column of <see cref="Frame"/>, as a series.</summary>
    public CaseSeries Series(string region) => CaseSeries.FromFrame(Frame(region), Entry.Layout.Counts.Keys.First());

    /// <summary>A region's population, from its last count of cases per 100,000 people.</summary>
    public double Population(string region)
    {
        var rates = Entry.Layout.CasesPer100k ?? throw new InvalidOperationException($"{Name} does not give populations. Supply the number yourself.");
        var layout = Entry.Layout with { Counts = new(Entry.Layout.Counts) { ["rate"] = rates } };
        var frame = Read(rows => CaseReader.Read(rows, layout, region));
        return Math.Round(1e5 * frame["cases"].LastValue() / frame["rate"].LastValue());
    }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Entry.Title}";

    private T Read<T>(Func<CsvRows, T> read)
    {
        var (source, content) = Catalog.Store.Open(Entry);
        source.Announce();
        using var rows = new CsvRows(Name, new MemoryStream(content, writable: false));
        return read(rows);
    }
}
