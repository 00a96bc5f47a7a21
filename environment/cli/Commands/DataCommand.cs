using System.CommandLine;

namespace EpiKit.Cli;

/// <summary><c>epikit data list</c> and <c>epikit data pull</c>.</summary>
internal static class DataCommand
{
    public static Command Create(TextWriter output)
    {
        var list = new Command("list", "Shows each data set, its licence, and where it would be read from.");
        list.SetAction(_ => List(Store(output), output));
        var pull = new Command("pull", "Fills the cache from the mirror, or else from the web.");
        pull.SetAction((_, stop) => Task.Run(() => Pull(Store(output), output), stop).WaitAsync(stop));
        return new("data", "Shows and fills the data cache.") { list, pull };
    }

    private static DataStore Store(TextWriter output)
    {
        var store = DataStore.FromEnvironment(Checkout.Find(), DataMode.Real);
        store.Report = output.WriteLine;
        return store;
    }

    private static void List(DataStore store, TextWriter output)
    {
        output.WriteLine($"Cache:  {store.Cache}");
        output.WriteLine($"Mirror: {store.Mirror ?? "none, so missing data are downloaded"}");
        foreach (var entry in Catalog.All.Select(set => set.Entry))
        {
            var status = (DataStore.Holds(store.Cache, entry), DataStore.Holds(store.Mirror, entry)) switch
            {
                (true, _) => "in the cache",
                (false, _) => "damaged in the cache: run 'epikit data pull'",
                (_, true) => "in the mirror",
                (_, false) => "in the mirror, but fails its checksum",
                _ => "missing",
            };
            output.WriteLine($"\n{entry.Name}: {status}\n  {entry.Title}\n  {entry.Credit}\n  Licence: {entry.Licence}");
        }
    }

    private static void Pull(DataStore store, TextWriter output)
    {
        var problems = new List<string>();
        foreach (var set in Catalog.All)
        {
            try
            {
                store.Pull(set.Entry);
                output.WriteLine($"{set.Name}: in the cache");
            }
            catch (Exception e) when (e is IOException or InvalidDataException)
            {
                problems.Add(e.Message);
            }
        }

        if (problems.Count > 0)
        {
            throw new IOException(string.Join("\nerror: ", problems));
        }
    }
}
