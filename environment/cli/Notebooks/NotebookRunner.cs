using System.Text.Json;
using System.Text.RegularExpressions;

namespace EpiKit.Cli;

/// <summary>A notebook that ran to its end.</summary>
internal sealed record NotebookRun(Notebook Notebook, Dictionary<Cell, List<Output>> Outputs, Session Session, ResultsFile Results);

/// <summary>Runs a notebook's cells in order, in its own folder, as a stock kernel would. A later run reuses the compiled cells.</summary>
internal sealed partial class NotebookRunner(Notebook notebook, bool charts = true) : IDisposable
{
    private CellKernel? _kernel;

    /// <summary>Why another run in this process might not give what a first run would; null if it will.</summary>
    public string? Obstacle => _kernel?.Compiled.Obstacle;

    /// <summary>The scripts and libraries that the cells have loaded from files, apart from the kit.</summary>
    public IEnumerable<string> Loaded => _kernel?.Compiled.Files ?? [];

    /// <summary>Told of each file that a path parameter names, before the cells that would read it.</summary>
    public Action<string>? FileNamed { get; init; }

    public async Task<NotebookRun> RunAsync(Settings settings, Action<string> progress, CancellationToken stop)
    {
        var session = Session.Current = new() { Exporting = true };
        var outputs = new Dictionary<Cell, List<Output>>();
        var parameters = new OrderedDictionary<string, object?>();
        var before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = notebook.Folder;
        try
        {
            var kernel = _kernel ??= new(notebook, charts);
            foreach (var cell in notebook.Cells)
            {
                if (cell.IsCode)
                {
                    outputs[cell] = await kernel.RunAsync(WithLoader(cell, progress), stop);
                }
                else if (Section().Match(cell.Source) is { Success: true } section)
                {
                    progress(Invariant($"cell {cell.Number}/{notebook.Cells.Count}: {section.Groups[1].Value}"));
                }

                foreach (var variable in cell.HasParameters ? Notebook.Variables(cell).Select(kernel.Variable) : [])
                {
                    var text = settings.Text(variable.Name);
                    variable.Value = text is null ? variable.Value : settings.Value(variable.Name, variable.Type);
                    parameters[variable.Name] = variable.Value is string && text is not null ? text : variable.Value;
                    if (Settings.IsPath(variable.Name) && variable.Value is string path && File.Exists(path))
                    {
                        FileNamed?.Invoke(Path.GetFullPath(path));
                    }
                }
            }

            // A parameter left null is one that the notebook works out for itself.
            var used = parameters.Select(p => KeyValuePair.Create(p.Key, ToJson(p.Value ?? kernel.Variable(p.Key).Value)));
            return new(notebook, outputs, session, ResultsFile.Of(notebook, session, new(used), [.. parameters.Keys.Where(name => settings.Text(name) is not null)]));
        }
        finally
        {
            Environment.CurrentDirectory = before;
        }
    }

    public void Dispose() => _kernel?.Dispose();

    private static JsonElement ToJson(object? value) => JsonSerializer.SerializeToElement(
        value is null or IConvertible or DateOnly or Array { Rank: 1 } ? value : Readable.Text(value), Json.Options);

    /// <summary>A notebook that was copied out of the clone still runs, with a word on what an editor will need.</summary>
    private static Cell WithLoader(Cell cell, Action<string> progress)
    {
        if (Loader().Match(cell.Source) is not { Success: true } load || File.Exists(load.Groups[1].Value) || Checkout.Find() is not { } checkout)
        {
            return cell;
        }

        var loader = Path.Combine(checkout, "environment", "kit.csx");
        progress($"There is no {load.Groups[1].Value} from this notebook's folder, so {loader} is loaded. Put that path in the #load line to open the notebook in an editor.");
        return cell with { Source = cell.Source.Replace(load.Groups[1].Value, loader, StringComparison.Ordinal) };
    }

    [GeneratedRegex(@"^## +(.+)$", RegexOptions.Multiline)]
    private static partial Regex Section();

    [GeneratedRegex("""^#load +"([^"]*kit\.csx)""", RegexOptions.Multiline)]
    private static partial Regex Loader();
}
