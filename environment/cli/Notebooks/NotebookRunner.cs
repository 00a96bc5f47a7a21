using System.Text.Json;
using System.Text.RegularExpressions;

namespace EpiKit.Cli;

/// <summary>A notebook that ran to its end.</summary>
internal sealed record NotebookRun(Notebook Notebook, Dictionary<Cell, List<Output>> Outputs, Session Session, ResultsFile Results);

/// <summary>Runs a notebook's cells in order, in its own folder, as a stock kernel would.</summary>
internal static partial class NotebookRunner
{
    public static async Task<NotebookRun> RunAsync(Notebook notebook, Settings settings, Action<string> progress, CancellationToken stop)
    {
        var session = Session.Current = new() { Exporting = true };
        var outputs = new Dictionary<Cell, List<Output>>();
        var parameters = new OrderedDictionary<string, object?>();
        var before = Environment.CurrentDirectory;
        Environment.CurrentDirectory = notebook.Folder;
        try
        {
            using var kernel = new CellKernel(notebook);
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
