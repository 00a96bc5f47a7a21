using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Scripting;

namespace EpiKit.Cli;

/// <summary>A cell that can run again without the compiler. One that only sets the kernel up just restores the state that it left.</summary>
internal sealed class CompiledCell(Script? script, ScriptState? restored)
{
    // The kernel asks in the same way.
    private static readonly MethodInfo HasReturnValue = typeof(Script).GetMethod(nameof(HasReturnValue), BindingFlags.NonPublic | BindingFlags.Instance)!;

    private readonly Lazy<bool> _hasValue = new(() => script is not null && (bool)HasReturnValue.Invoke(script, null)!);

    /// <summary>Whether it ends in an expression, which is displayed.</summary>
    public bool HasValue => _hasValue.Value;

    /// <summary>Runs it with new variables, after the cell that left a state. What it throws is in the state that it returns.</summary>
    public async Task<ScriptState?> RunAsync(ScriptState? state) =>
        script is null ? restored ?? state
        : state is null ? await script.RunAsync(null, catchException: _ => true)
        : await script.RunFromAsync(state, catchException: _ => true);
}

/// <summary>The cells that a kernel has compiled, and whether running them again is the same as starting afresh.</summary>
internal sealed partial class CompiledCells
{
    private readonly Dictionary<int, CompiledCell> _cells = [];
    private bool _hasCode;

    /// <summary>What one run could leave behind for the next, or what a compiled cell cannot repeat; null if there is nothing.</summary>
    public string? Obstacle { get; private set; }

    public HashSet<string> Files { get; } = [];

    public static bool LoadsKit(Cell cell) => KitLine().IsMatch(cell.Source);

    /// <summary>Whether a cell brings in code from a file of the user's.</summary>
    public static bool LoadsOtherCode(Cell cell) => Import().IsMatch(KitLine().Replace(cell.Source, ""));

    public CompiledCell? Find(Cell cell) => _cells.GetValueOrDefault(cell.Number);

    /// <summary>Takes note of a cell that the kernel has just been given as source.</summary>
    public void Add(Cell cell, Script? before, ScriptState? after, bool failed)
    {
        var setUp = !_hasCode && !KitLine().Replace(cell.Source, "").Contains("#load", StringComparison.Ordinal) && cell.Syntax().Members.Count == 0;
        _hasCode = !setUp;
        Obstacle ??= failed && (setUp || after?.Exception is null) ? Invariant($"cell {cell.Number} failed outside its own code")
            : Magic().IsMatch(cell.Source) ? Invariant($"cell {cell.Number} has a #! command")
            : LoadsKit(cell) && !setUp ? Invariant($"cell {cell.Number} loads the kit after or beside other code")
            : null;
        for (var script = after?.Script; script is not null && script != before; script = script.Previous)
        {
            var compilation = script.GetCompilation();
            Files.UnionWith(compilation.DirectiveReferences.OfType<PortableExecutableReference>().Select(library => library.FilePath)
                .Concat(compilation.SyntaxTrees.Select(tree => tree.FilePath).Where(path => Path.GetFileName(path) != "kit.csx"))
                .Where(File.Exists).Select(path => Path.GetFullPath(path!)));
            if (!setUp)
            {
                Obstacle ??= compilation.SyntaxTrees.SelectMany(tree => tree.GetRoot().DescendantNodes()).Any(OutlivesARun)
                    ? Invariant($"cell {cell.Number} declares a static variable") : null;
            }
        }

        _cells[cell.Number] = setUp ? new(null, after) : new(after?.Script == before ? null : after?.Script, null);
    }

    private static bool OutlivesARun(SyntaxNode node) => node is MemberDeclarationSyntax member && member.Modifiers.Any(SyntaxKind.StaticKeyword) && member switch
    {
        FieldDeclarationSyntax field => !(field.Modifiers.Any(SyntaxKind.ReadOnlyKeyword) && field.Declaration.Variables.All(v => v.Initializer?.Value is LiteralExpressionSyntax)),
        PropertyDeclarationSyntax property => property.AccessorList is not null || property.DescendantNodes().OfType<FieldExpressionSyntax>().Any(),
        _ => member is EventFieldDeclarationSyntax or ConstructorDeclarationSyntax,
    };

    [GeneratedRegex("""^[ \t]*#load +"[^"]*kit\.csx".*""", RegexOptions.Multiline)]
    private static partial Regex KitLine();

    [GeneratedRegex("""^[ \t]*#(load|r|!import)\b(?! *"nuget:)""", RegexOptions.Multiline)]
    private static partial Regex Import();

    [GeneratedRegex(@"^[ \t]*#!", RegexOptions.Multiline)]
    private static partial Regex Magic();
}
