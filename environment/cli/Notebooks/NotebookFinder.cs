namespace EpiKit.Cli;

/// <summary>Turns the names on the command line into notebooks.</summary>
internal static class NotebookFinder
{
    public static Notebook[] Find(string[] names)
    {
        var folder = Directory.Exists("notebooks") ? "notebooks" : Path.Combine(Checkout.Find() ?? "", "notebooks");
        string[] known = Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal)] : [];
        Notebook[] notebooks = [.. (names.Length == 0 ? known : names.Select(name => Resolve(name, known))).Select(Path.GetFullPath).Distinct().Select(path => new Notebook(path))];
        return notebooks.Length > 0 ? notebooks : throw new UsageException($"There is no notebook in {Path.GetFullPath(folder)}. Give the path of an .ipynb file.");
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
