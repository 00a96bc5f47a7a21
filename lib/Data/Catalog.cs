using System.Text.Json;

namespace EpiLib;

/// <summary>
/// The public data sets that the notebooks use, pinned by checksum. Each is looked for in the cache, then in a mirror
/// folder or else on the web. If it cannot be had, a synthetic stand-in takes its place, with a warning.
/// </summary>
public static class Catalog
{
    /// <summary>Every data set.</summary>
    public static IReadOnlyList<DataSet> All { get; } = [.. Entries().Select(entry => new DataSet(entry))];

    /// <summary>Cases and deaths by date of report, for Brazil's 27 states (<c>RS</c>, <c>SP</c>...) and <c>TOTAL</c>.</summary>
    public static DataSet BrazilStates => Named("brazil-states");

    /// <summary>Cases and deaths in Rio Grande do Sul (<c>RS</c>) and its overlapping areas, apparently by date of symptom onset.</summary>
    public static DataSet RsOnset => Named("rs-onset");

    /// <summary>Confirmed cases by country, from Johns Hopkins University.</summary>
    public static DataSet JhuConfirmed => Named("jhu-confirmed");

    /// <summary>Deaths by country, from Johns Hopkins University.</summary>
    public static DataSet JhuDeaths => Named("jhu-deaths");

    /// <summary>Recoveries by country, from Johns Hopkins University. They are unknown from 2021-08-05 at the latest.</summary>
    public static DataSet JhuRecovered => Named("jhu-recovered");

    internal static DataStore Store
    {
        get => field ??= DataStore.FromEnvironment(Checkout.Find());
        set;
    }

    private static DataSet Named(string name) => All.Single(set => set.Name == name);

    private static CatalogEntry[] Entries()
    {
        using var json = typeof(Catalog).Assembly.GetManifestResourceStream("catalog.json")!;
        return JsonSerializer.Deserialize<CatalogEntry[]>(json, JsonSerializerOptions.Web)!;
    }
}

/// <summary>One item of <c>data/catalog.json</c>. It says what its first series counts, which region is the whole, and any short names for regions.</summary>
internal sealed record CatalogEntry(
    string Name, string Title, string File, Uri[] Addresses, string Sha256, string Licence, string Credit, string Counts, string Whole, Dictionary<string, string>? Aliases = null);
