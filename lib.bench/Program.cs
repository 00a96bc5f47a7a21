using System.Globalization;
using System.Runtime.InteropServices;
using EpiLib;
using EpiLib.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
if (args is ["hub", .. var hub])
{
    return HubCommand.Run(hub);
}

OrderedDictionary<string, Action<Report>> benchmarks = new()
{
    ["doubling"] = DoublingBench.AgainstScipy,
    ["scaling"] = DoublingBench.Scaling,
    ["backtest"] = BacktestBench.Run,
    ["skill"] = SkillBench.Run,
    ["solver"] = SolverBench.Run,
    ["mcmc"] = McmcBench.Run,
    ["read"] = ReadBench.Run,
    ["papers"] = PaperBench.Run,
};
if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"There is no benchmark '{unknown}'. Name any of: {string.Join(", ", benchmarks.Keys)}; or none, to run them all. Or: {HubCommand.Usage}");
    return 2;
}

Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture}; {Catalog.BrazilStates.Kind} data");
var report = new Report();
foreach (var name in args.Length > 0 ? args : [.. benchmarks.Keys])
{
    Console.WriteLine($"\n== {name}");
    try
    {
        benchmarks[name](report);
    }
    catch (PeerException e)
    {
        report.Target($"could not be measured. {e.Message}", met: false);
    }
}

return report.AllMet ? 0 : 1;
