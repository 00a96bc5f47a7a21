using System.Text.Json;

namespace EpiKit.Cli;

/// <summary>The content of <c>sweep.json</c>: all that another process needs to do any of the runs. docs/sweeps.md describes each field.</summary>
internal sealed record Plan(int Format, string Notebook, string Cells, string Build, DataKind Data, string From, bool Papers, double? Timeout, ParameterSets Sets)
{
    public const int CurrentFormat = 1;

    /// <summary>Identifies the compiled library and kit, since a change to either may change a value.</summary>
    public static string CurrentBuild { get; } = Short(new[] { typeof(Model), typeof(Results) }.Select(type => type.Module.ModuleVersionId));

    /// <summary>Sixteen hexadecimal digits that stand for a value.</summary>
    public static string Short<T>(T value) => DataSource.Checksum(JsonSerializer.SerializeToUtf8Bytes(value))[..16];

    public Settings Settings(int run) => new(Sets.Names.Zip(Sets.Rows[run], KeyValuePair.Create), From);

    /// <summary>The name of a run's folder. It depends on the run's parameters alone, so a sweep can be widened or reordered.</summary>
    public string Id(int run)
    {
        var settings = Settings(run);
        return Short(Sets.Names.Order(StringComparer.Ordinal).Select(name => new[] { name, settings.FullPath(name) is { } path ? Relative(path) : settings.Text(name) }));
    }

    /// <summary>The positions of the parameters that differ between runs; all of them if there is one run.</summary>
    public int[] Varied() => [.. Enumerable.Range(0, Sets.Names.Length).Where(i => Sets.Rows.Length == 1 || Sets.Rows.Any(row => row[i] != Sets.Rows[0][i]))];

    public string Describe(int run) => string.Join(", ", Sets.Names.Zip(Sets.Rows[run], (name, value) => $"{name} = {value}"));

    /// <summary>A path from the notebook's folder, which stays right when a whole study is moved.</summary>
    public string Relative(string path) => Path.GetRelativePath(Path.GetDirectoryName(Notebook)!, path).Replace(Path.DirectorySeparatorChar, '/');

    public string Absolute(string path) => Path.GetFullPath(path, Path.GetDirectoryName(Notebook)!);
}
