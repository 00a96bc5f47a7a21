using System.Globalization;

namespace EpiKit.Cli;

/// <summary>The <c>--set</c> values. Each is parsed as the type of its variable and assigned to it; none ever becomes code.</summary>
internal sealed class Settings
{
    private readonly OrderedDictionary<string, string> _texts;
    private readonly string _folder;

    /// <summary>Values whose names are known to be right, and the folder from which their paths start.</summary>
    public Settings(IEnumerable<KeyValuePair<string, string>> texts, string folder) => (_texts, _folder) = (new(texts), folder);

    public IReadOnlyDictionary<string, string> Texts => _texts;

    /// <summary>A name must belong to at least one of the notebooks, and applies to each that has it.</summary>
    public static Settings Parse(string[] pairs, Notebook[] notebooks)
    {
        var settings = new Settings([], Environment.CurrentDirectory);
        foreach (var pair in pairs)
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } name, var text])
            {
                throw new UsageException($"--set {pair} is not of the form name=value. Write, for example, --set gamma=0.2.");
            }

            if (!notebooks.Any(notebook => notebook.Parameters.Contains(name)))
            {
                var known = notebooks.Select(n => $"\n  {n.Name}: {(n.Parameters.Count > 0 ? string.Join(", ", n.Parameters) : "none; tag a cell 'parameters' to have some")}");
                throw new UsageException($"There is no parameter '{name}'. The parameters are:{string.Concat(known)}");
            }

            if (!settings._texts.TryAdd(name, text))
            {
                throw new UsageException($"{name} is set twice. Give it one value.");
            }
        }

        foreach (var name in settings._texts.Keys)
        {
            if (notebooks.SelectMany(notebook => notebook.DerivedFrom(name)).Except(settings._texts.Keys).FirstOrDefault() is { } stale)
            {
                throw new UsageException($"{stale} is worked out from {name} in the parameters cell, before --set applies. Move it to the next cell, or set it too.");
            }
        }

        return settings;
    }

    /// <summary>A parameter called <c>file</c>, or ending in <c>File</c>, holds a path.</summary>
    public static bool IsPath(string name) => name == "file" || name.EndsWith("File", StringComparison.Ordinal);

    public string? Text(string name) => _texts.GetValueOrDefault(name);

    public string Describe(Notebook notebook) => string.Concat(_texts.Select(pair =>
        notebook.Parameters.Contains(pair.Key) ? $", {pair.Key} = {pair.Value}" : "")) + string.Concat(_texts.Keys.Except(notebook.Parameters).Select(name => $"\n    Note: --set {name} is IGNORED here: this notebook has no such parameter."));

    /// <summary>The value for a variable. A path is taken from the folder of the command, since cells run in the notebook's.</summary>
    public object? Value(string name, Type type) =>
        type == typeof(string) && FullPath(name) is { } path ? path : Convert(_texts[name], type, name);

    /// <summary>The file that a value names, if it is a path.</summary>
    public string? FullPath(string name) => IsPath(name) && _texts[name] != "" ? Path.GetFullPath(_texts[name], _folder) : null;

    private static object? Convert(string text, Type type, string name)
    {
        if (Nullable.GetUnderlyingType(type) is { } underlying)
        {
            return text is "" or "null" ? null : Convert(text, underlying, name);
        }

        if (type.GetElementType() is { } element)
        {
            var items = text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            var array = Array.CreateInstance(element, items.Length);
            Array.Copy(items.Select(item => Convert(item, element, name)).ToArray(), array, items.Length);
            return array;
        }

        var culture = CultureInfo.InvariantCulture;
        const string Number = "a number with a decimal point and no thousands marks, like 0.25 or 11.3e6";
        (object? Value, string Expected) parsed =
            type == typeof(string) ? (text, "")
            : type == typeof(double) ? (double.TryParse(text, NumberStyles.Float, culture, out var real) && double.IsFinite(real) ? real : null, Number)
            : type == typeof(int) ? (int.TryParse(text, NumberStyles.Integer, culture, out var whole) ? whole : null, "a whole number, like 770")
            : type == typeof(long) ? (long.TryParse(text, NumberStyles.Integer, culture, out var large) ? large : null, "a whole number, like 770")
            : type == typeof(bool) ? (bool.TryParse(text, out var truth) ? truth : null, "true or false")
            : type == typeof(DateOnly) ? (DateOnly.TryParseExact(text, "O", culture, DateTimeStyles.None, out var date) ? date : null, "a date like 2020-06-06")
            : type.IsEnum ? (Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse(type, text, true) : null, $"one of {string.Join(", ", Enum.GetNames(type))}")
            : throw new UsageException($"The command line cannot change {name}, a {type.Name}. Declare it as a string, double, int, long, bool, DateOnly or enum, or an array of one.");
        return parsed.Value ?? throw new UsageException($"{name}: '{text}' is not {parsed.Expected}.");
    }
}
