namespace EpiKit.Cli;

/// <summary>Turns the names on the command line into notebooks.</summary>
internal static class NotebookFinder
{
    public static Notebook[] Find(string[] names)
    {
        // A name is looked for in this folder's notebooks, and then in the kit's. "All" is the first of those that has any.
        string[][] shelves = [.. new[] { "", Checkout.Find() ?? NewCommand.Template }.Select(root => Path.Combine(root, "notebooks"))
            .Select(folder => Directory.Exists(folder) ? Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal).ToArray() : [])];
        string[] known = [.. shelves.SelectMany(shelf => shelf).DistinctBy(Path.GetFileName)];
        Notebook[] notebooks = [.. (names.Length == 0 ? shelves.FirstOrDefault(shelf => shelf.Length > 0, []) : names.Select(name => Resolve(name, known))).Select(Path.GetFullPath).Distinct().Select(path => new Notebook(path))];
        return notebooks.Length > 0 ? notebooks : throw new UsageException("There is no notebook in notebooks/. Give the path of an .ipynb file.");
    }

    private static string Resolve(string name, string[] known)
    {
        if (name.StartsWith('-'))
        {
            throw new UsageException($"There is no option {name}. See 'epikit run --help'.");
        }

        var matches = known.Where(path => Path.GetFileName(path).StartsWith(name, StringComparison.OrdinalIgnoreCase)).ToArray();
        return new[] { name, name + ".ipynb" }.FirstOrDefault(File.Exists)
            ?? matches.FirstOrDefault(path => matches.Length == 1 || Path.GetFileNameWithoutExtension(path) == name)
            ?? throw new UsageException(
                $"'{name}' names {(matches.Length == 0 ? "no notebook" : "several notebooks")}. Give a path, or one of: {string.Join(", ", known.Select(Path.GetFileNameWithoutExtension))}."
                + (name.Contains('=', StringComparison.Ordinal) ? " Each name=value needs its own --set." : ""));
    }
}
