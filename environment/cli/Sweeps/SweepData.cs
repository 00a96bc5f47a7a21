using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace EpiKit.Cli;

/// <summary>Settles a sweep's public data before any run, so that runs need no network and all get the same kind.</summary>
internal sealed class SweepData
{
    private readonly (CatalogEntry Entry, DataSource Source, byte[] Content)[] _sets;

    public SweepData(Notebook notebook, DataStore store)
    {
        _sets = [.. Needed(notebook).Select(set => (set.Entry, Opened: store.Open(set.Entry))).Select(set => (set.Entry, set.Opened.Source, set.Opened.Content))];
        if (Kind == DataKind.Synthetic && _sets.Any(set => set.Source.Kind == DataKind.Real))
        {
            store.Report("A sweep never mixes real and synthetic data, so it uses stand-ins for every data set.");
        }
    }

    public DataKind Kind => _sets.All(set => set.Source.Kind == DataKind.Real) ? DataKind.Real : DataKind.Synthetic;

    /// <summary>The store of a run. Having a mirror, it never downloads.</summary>
    public static DataStore Store(SweepFolder folder, Plan plan) =>
        new(folder.Data, folder.Data, plan.Data == DataKind.Real ? DataMode.Real : DataMode.Synthetic) { Report = _ => { } };

    /// <summary>Copies real data to the one folder that every compute node is sure to see.</summary>
    public void CopyTo(SweepFolder folder) => folder.Write(_sets
        .Where(set => Kind == DataKind.Real && DataStore.Holds(folder.Data, set.Entry) != true)
        .Select(set => (Path.Combine(folder.Data, set.Entry.File), set.Content)));

    /// <summary>The data sets that the code names; all of them if it might reach one in another way.</summary>
    private static IEnumerable<DataSet> Needed(Notebook notebook)
    {
        var code = notebook.Cells.Where(cell => cell.IsCode).ToArray();
        var named = code.SelectMany(cell => cell.Syntax().DescendantNodes().OfType<IdentifierNameSyntax>()).Where(name => name.Identifier.ValueText == nameof(Catalog))
            .Select(name => name.Parent is MemberAccessExpressionSyntax member ? typeof(Catalog).GetProperty(member.Name.Identifier.ValueText)?.GetValue(null) as DataSet : null).ToArray();
        return named.Contains(null) || code.Any(CompiledCells.LoadsOtherCode) ? Catalog.All : Catalog.All.Where(named.Contains);
    }
}
