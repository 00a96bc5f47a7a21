using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiKit.Cli;

/// <summary>A cell, numbered from 1 among all the notebook's cells.</summary>
internal sealed record Cell(int Number, string Kind, string Source, string[] Tags, JsonObject? Attachments)
{
    public bool IsCode => Kind == "code";

    public bool HasParameters => IsCode && Tags.Contains("parameters");

    public CompilationUnitSyntax Syntax() => CSharpSyntaxTree.ParseText(Source, new(kind: SourceCodeKind.Script)).GetCompilationUnitRoot();
}

/// <summary>An <c>.ipynb</c> file. Its JSON is kept whole, so that an executed copy loses nothing that we do not understand.</summary>
internal sealed class Notebook
{
    private readonly JsonNode _json;

    public Notebook(string path)
    {
        Path = System.IO.Path.GetFullPath(path);
        var content = File.ReadAllBytes(Path);
        Sha256 = DataSource.Checksum(content);
        try
        {
            _json = JsonNode.Parse(new MemoryStream(content)) ?? throw new JsonException("It is empty.");
            var cells = _json["cells"]?.AsArray() ?? throw new JsonException("It has no cells.");
            Cells = [.. cells.Select(cell => cell ?? throw new JsonException("A cell is null.")).Select((cell, i) => new Cell(
                i + 1,
                (string?)cell["cell_type"] ?? throw new JsonException("A cell has no type."),
                (cell["source"] is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)cell["source"] ?? "").ReplaceLineEndings("\n"),
                [.. cell["metadata"]?["tags"]?.AsArray().Select(tag => (string?)tag ?? "") ?? []],
                cell["attachments"] as JsonObject))];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new UsageException($"{path} is not a Jupyter notebook. {e.Message} Open it in VS Code or Jupyter, and save it as .ipynb.");
        }

        Parameters = [.. Cells.Where(cell => cell.HasParameters).SelectMany(Variables).Distinct()];
    }

    public string Path { get; }

    public string Folder => System.IO.Path.GetDirectoryName(Path)!;

    public string Name => System.IO.Path.GetFileNameWithoutExtension(Path);

    public string Sha256 { get; }

    /// <summary>A checksum of the cells alone, which an editor does not change by saving outputs.</summary>
    public string CellsSha256 => DataSource.Checksum(JsonSerializer.SerializeToUtf8Bytes(Cells.Select(cell => new { cell.Kind, cell.Source, cell.Tags })));

    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>The variables of the cell tagged <c>parameters</c>.</summary>
    public IReadOnlyList<string> Parameters { get; }

    public static IEnumerable<string> Variables(Cell cell) => Declarations(cell).Select(variable => variable.Identifier.ValueText);

    /// <summary>The parameters whose values are worked out from another's.</summary>
    public IEnumerable<string> DerivedFrom(string name) => Cells.Where(cell => cell.HasParameters).SelectMany(Declarations)
        .Where(variable => variable.DescendantNodes().OfType<IdentifierNameSyntax>().Any(used => used.Identifier.ValueText == name))
        .Select(variable => variable.Identifier.ValueText);

    /// <summary>The notebook with these outputs in its code cells.</summary>
    public string Executed(IReadOnlyDictionary<Cell, List<Output>> outputs)
    {
        var json = _json.DeepClone();
        foreach (var (count, cell) in Cells.Where(cell => cell.IsCode).Index())
        {
            var node = json["cells"]![cell.Number - 1]!;
            node["execution_count"] = count + 1;
            node["outputs"] = new JsonArray([.. outputs[cell].Select(output => output.ToJson())]);
        }

        return Json.Text(json);
    }

    private static IEnumerable<VariableDeclaratorSyntax> Declarations(Cell cell) =>
        cell.Syntax().Members.OfType<FieldDeclarationSyntax>()
            .Where(field => !field.Modifiers.Any(m => m.Kind() is SyntaxKind.ConstKeyword or SyntaxKind.ReadOnlyKeyword or SyntaxKind.StaticKeyword))
            .SelectMany(field => field.Declaration.Variables);
}
