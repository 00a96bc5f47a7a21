using System.Text;

namespace EpiKit.Cli;

/// <summary>The output folder. Nothing in it changes until a notebook has run to its end and all its files are written.</summary>
internal sealed class Export
{
    private readonly string _folder;

    /// <summary>Refuses, before any work is done, a folder in which an export would destroy something.</summary>
    public Export(string folder, Notebook[] notebooks)
    {
        _folder = folder == "" ? throw new UsageException("--out is empty. Give a folder.") : Path.GetFullPath(folder);
        if (File.Exists(_folder))
        {
            throw new UsageException($"--out {folder} is a file. Give a folder.");
        }

        if (notebooks.Select(n => n.Name).Append("index").CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } twin)
        {
            throw new UsageException($"Two pages would be called {twin}.html. Rename a notebook, or export it to another folder.");
        }

        foreach (var notebook in notebooks)
        {
            var copy = Path.Combine(_folder, notebook.Name + ".ipynb");
            if (copy == notebook.Path || (File.Exists(copy) && !Directory.Exists(Path.Combine(_folder, notebook.Name))))
            {
                throw new UsageException($"The executed notebook would overwrite {copy}, which is not an earlier export's copy. Give another --out folder.");
            }
        }

        if (File.Exists(Index) && !File.ReadAllText(Index).Contains(Page.Generator, StringComparison.Ordinal))
        {
            throw new UsageException($"The list of papers would overwrite {Index}, which EpiKit did not write. Give another --out folder.");
        }
    }

    public string Index => Path.Combine(_folder, "index.html");

    /// <summary>Writes a run's files and the index, and returns the paper's file name.</summary>
    public string Write(NotebookRun run)
    {
        var name = run.Notebook.Name;
        var own = Path.Combine(_folder, name);
        var stale = ResultsFile.Read(own)?.Tables.Except(run.Results.Tables).ToArray() ?? [];
        var others = (Directory.Exists(_folder) ? Directory.GetDirectories(_folder) : [])
            .Where(folder => folder != own && File.Exists(folder + ".html"))
            .Select(folder => (Name: Path.GetFileName(folder), Results: ResultsFile.Read(folder)));
        (string Path, string Text)[] files =
        [
            .. run.Session.Tables.Select(table => (Path.Combine(own, table.Key + ".csv"), table.Value)),
            (own + ".ipynb", run.Notebook.Executed(run.Outputs)),
            (own + ".html", PaperPage.Html(run)),
            (Path.Combine(own, ResultsFile.FileName), Json.Text(run.Results)),
            (Index, IndexPage.Html([.. others.Append((name, run.Results)).OrderBy(paper => paper.Item1, StringComparer.Ordinal)])),
        ];
        AtomicFile.Write(files.Select(file => (file.Path, Encoding.UTF8.GetBytes(file.Text))));
        Array.ForEach(stale, table => File.Delete(Path.Combine(own, Path.GetFileName(table))));
        return name + ".html";
    }
}
