using System.Runtime.CompilerServices;

namespace EpiLib.Tests;

/// <summary>The catalog as tests see it: real data where the cache or a mirror has them, and never the network.</summary>
internal static class TestData
{
    public static string Root { get; } = Checkout.Find()!;

    /// <summary>Naming a mirror, even one that does not exist, rules out downloads.</summary>
    public static string Mirror { get; } = DataStore.FromEnvironment(Root).Mirror ?? Path.Combine(Root, "data", "no-mirror");

    public static CaseSeries Reported => Real(Catalog.BrazilStates).Series("RS").FromFirstCase(770);

    public static CaseSeries Onset => Real(Catalog.RsOnset).Series("RS").FromFirstCase(680);

    public static DataSet Real(DataSet set)
    {
        Assert.SkipUnless(set.Kind == DataKind.Real, $"Needs the real {set.Name} data: run 'epikit data pull', or set EPIKIT_DATA_MIRROR.");
        return set;
    }

    [ModuleInitializer]
    internal static void KeepOffline() => Catalog.Store = new(DataStore.FromEnvironment(Root).Cache, Mirror, DataMode.Auto) { Report = _ => { } };
}
