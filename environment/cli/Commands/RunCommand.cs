using System.CommandLine;
using System.Diagnostics;

namespace EpiKit.Cli;

/// <summary><c>epikit run</c>.</summary>
internal static class RunCommand
{
    public static Command Create(TextWriter output, TextWriter error)
    {
        var names = new Argument<string[]>("NOTEBOOK") { Description = "A path, a name in notebooks/, or the start of one. Default: all.", Arity = ArgumentArity.ZeroOrMore };
        var set = SetOption();
        var folder = new Option<string>("--out") { Description = "Where to write.", HelpName = "DIR", DefaultValueFactory = _ => "out" };
        var data = DataOption();
        var command = new Command("run", "Runs notebooks, and exports each as an HTML paper with its results.") { names, set, folder, data };
        command.SetAction((parsed, stop) =>
        {
            var notebooks = NotebookFinder.Find(parsed.GetValue(names) ?? []);
            var settings = Settings.Parse(parsed.GetValue(set) ?? [], notebooks);
            var export = new Export(parsed.GetRequiredValue(folder), notebooks);
            Catalog.Store = Store(parsed.GetValue(data), output);
            return RunAsync(notebooks, settings, export, output, error, stop);
        });
        return command;
    }

    public static Option<string[]> SetOption() => new("--set") { Description = "Changes a variable of the cell tagged 'parameters'. May be repeated.", HelpName = "name=value" };

    public static Option<string> DataOption() =>
        new Option<string>("--data") { Description = "Insist on real data, or use the stand-ins. Default: real where they can be had." }.AcceptOnlyFromAmong("real", "synthetic");

    /// <summary>The store that a value of <c>--data</c> asks for.</summary>
    public static DataStore Store(string? data, TextWriter output)
    {
        var store = DataStore.FromEnvironment(Checkout.Find(), data is null ? null : Enum.Parse<DataMode>(data, ignoreCase: true));
        store.Report = line => output.WriteLine($"    {line}");
        return store;
    }

    private static async Task<NotebookRun> RunOnceAsync(Notebook notebook, Settings settings, TextWriter output, CancellationToken stop)
    {
        using var runner = new NotebookRunner(notebook);
        return await runner.RunAsync(settings, line => output.WriteLine($"    {line}"), stop);
    }

    private static async Task<int> RunAsync(Notebook[] notebooks, Settings settings, Export export, TextWriter output, TextWriter error, CancellationToken stop)
    {
        var failed = new List<string>();
        foreach (var (i, notebook) in notebooks.Index())
        {
            output.WriteLine(Invariant($"[{i + 1}/{notebooks.Length}] {notebook.Name}{settings.Describe(notebook)}"));
            var clock = Stopwatch.StartNew();
            try
            {
                // A cell that never yields cannot be cancelled, so Ctrl-C stops waiting for it instead.
                var run = await Task.Run(() => RunOnceAsync(notebook, settings, output, stop), stop).WaitAsync(stop);
                var paper = export.Write(run);
                run.Session.Warnings.ForEach(warning => output.WriteLine($"    Note: {warning}"));
                output.WriteLine(Invariant($"    {paper} in {clock.Elapsed.TotalSeconds:F1} s: {run.Results.Standing()}"));
            }
            catch (CellException e)
            {
                error.WriteLine($"error: {e.Message}");
                failed.Add(notebook.Name);
            }
        }

        if (failed.Count < notebooks.Length)
        {
            output.WriteLine($"Open {export.Index}");
        }

        if (failed.Count > 0)
        {
            error.WriteLine($"Not exported: {string.Join(", ", failed)}. Any earlier export is unchanged.");
        }

        return failed.Count == 0 ? 0 : 1;
    }
}
