using System.CommandLine;
using System.Reflection;
using System.Text;

namespace EpiKit.Cli;

/// <summary><c>epikit new</c>.</summary>
internal static class NewCommand
{
    private const string Readme = """
        # An EpiKit study

        | To | Do |
        |---|---|
        | Make the papers, in `out/` | `epikit run` |
        | Analyse your own data | `epikit run 08 --set file=cases.xlsx --set population=50000` |
        | Edit a notebook | `epikit kernel install` once; then open `notebooks/` in VS Code or Jupyter |
        | Restore or update the kit in `environment/` | `epikit new .`, which leaves your notebooks alone |

        """;

    /// <summary>The notebooks and the loader that the tool carries, laid out as in a study.</summary>
    public static string Template { get; } = Path.Combine(AppContext.BaseDirectory, "study");

    public static Command Create(TextWriter output)
    {
        var folder = new Argument<string>("DIR") { Description = "A new or empty folder; or a study, whose copy of the kit is then updated." };
        var command = new Command("new", "Makes a study folder, with the notebooks and a copy of the kit, that needs no clone.") { folder };
        command.SetAction(parsed => Make(Path.GetFullPath(parsed.GetRequiredValue(folder)), output));
        return command;
    }

    private static void Make(string folder, TextWriter output)
    {
        var loader = Path.Combine("environment", "kit.csx");
        var isStudy = File.Exists(Path.Combine(folder, loader)) && Checkout.Above(folder) != Path.TrimEndingDirectorySeparator(folder);
        if (File.Exists(folder) || (!isStudy && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new UsageException($"{folder} is not empty, and is not a study. Give a new folder, so that nothing is overwritten.");
        }

        (string, byte[]) Copy(string from, params string[] to) => (Path.Combine([folder, .. to]), File.ReadAllBytes(from));
        var kit = KitFiles().Select(file => Copy(file, "environment", "bin", "kit", Path.GetFileName(file))).Append(Copy(Path.Combine(Template, loader), loader));
        AtomicFile.Write(isStudy ? kit :
        [
            .. Directory.GetFiles(Path.Combine(Template, "notebooks")).Select(file => Copy(file, "notebooks", Path.GetFileName(file))),
            Copy(Path.Combine(Template, "vscode-extensions.json"), ".vscode", "extensions.json"),
            (Path.Combine(folder, "README.md"), Encoding.UTF8.GetBytes(Readme)),
            (Path.Combine(folder, ".gitignore"), "/out/\n/environment/bin/\n.ipynb_checkpoints/\n"u8.ToArray()),
            .. kit,
        ]);
        output.WriteLine(isStudy ? $"Updated the kit in {folder}. Restart any running kernel." : $"Made {folder}. Its README.md says what to do next.");
    }

    /// <summary>The assemblies that notebooks need and a kernel does not bring, with their documentation.</summary>
    private static IEnumerable<string> KitFiles()
    {
        var found = new HashSet<string>();
        void Visit(AssemblyName name)
        {
            var path = Path.Combine(AppContext.BaseDirectory, name.Name + ".dll");
            if (File.Exists(path) && !name.Name!.StartsWith("Microsoft.DotNet.Interactive", StringComparison.Ordinal) && found.Add(path))
            {
                Array.ForEach(Assembly.Load(name).GetReferencedAssemblies(), Visit);
            }
        }

        Visit(typeof(Kit).Assembly.GetName());
        Visit(typeof(Plotly.NET.CSharp.Chart).Assembly.GetName());
        return found.SelectMany(path => new[] { path, Path.ChangeExtension(path, ".xml") }).Where(File.Exists);
    }
}
