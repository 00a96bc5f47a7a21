using System.IO.Compression;

namespace EpiLib;

/// <summary>Which data a run may use.</summary>
internal enum DataMode
{
    /// <summary>Real data, or else the stand-in, with a warning.</summary>
    Auto,

    /// <summary>Real data, or else an error.</summary>
    Real,

    /// <summary>The stand-ins, and no network.</summary>
    Synthetic,
}

/// <summary>Gets a data set's content: from the cache, then from the mirror or else the web, then from its stand-in.</summary>
internal sealed class DataStore(string cache, string? mirror, DataMode mode)
{
    private readonly Dictionary<string, (DataSource, byte[])> _opened = [];

    public string Cache => cache;

    public string? Mirror => mirror;

    /// <summary>Receives progress and warnings.</summary>
    public Action<string> Report { get; set; } = line => Console.Error.WriteLine(line);

    /// <summary>How long a server may stay silent.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(8);

    public static DataStore FromEnvironment(string? checkout, DataMode? mode = null)
    {
        var cache = Folder("EPIKIT_DATA_CACHE") ?? (checkout is null ? Path.Combine(Checkout.UserFolder, "cache") : Path.Combine(checkout, "data", "cache"));
        var beside = checkout is null ? null : Path.GetFullPath(Path.Combine(checkout, "..", "shared", "data"));
        mode ??= Environment.GetEnvironmentVariable("EPIKIT_DATA") switch
        {
            null or "" => DataMode.Auto,
            "real" => DataMode.Real,
            "synthetic" => DataMode.Synthetic,
            var other => throw new ArgumentException($"EPIKIT_DATA is '{other}'. Set it to real or synthetic, or unset it."),
        };
        return new(cache, Folder("EPIKIT_DATA_MIRROR") ?? (Directory.Exists(beside) ? beside : null), mode.Value);

        static string? Folder(string variable) => Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? Path.GetFullPath(path) : null;
    }

    /// <summary>Whether a folder has the data set's file, and if so whether its checksum is right.</summary>
    public static bool? Holds(string? folder, CatalogEntry entry) => ReadFrom(folder, entry) is { } content ? Matches(entry, content) : null;

    /// <summary>The content and its provenance. A store gives the same answer every time, so one paper never mixes two.</summary>
    public (DataSource Source, byte[] Content) Open(CatalogEntry entry)
    {
        lock (_opened)
        {
            return _opened.TryGetValue(entry.Name, out var opened) ? opened : _opened[entry.Name] = Resolve(entry);
        }
    }

    /// <summary>Puts the real data in the cache.</summary>
    public void Pull(CatalogEntry entry)
    {
        var content = Fetch(entry, out var problem) ?? throw Unavailable(entry, problem);
        if (Holds(cache, entry) != true)
        {
            Save(entry, content);
        }
    }

    private static bool Matches(CatalogEntry entry, byte[] content) => DataSource.Checksum(content) == entry.Sha256;

    private static byte[]? ReadFrom(string? folder, CatalogEntry entry) =>
        folder is not null && Path.Combine(folder, entry.File) is var path && File.Exists(path) ? File.ReadAllBytes(path) : null;

    private static IOException Unavailable(CatalogEntry entry, string problem) => new(
        $"The real {entry.Name} data cannot be had: {problem}. Point EPIKIT_DATA_MIRROR at a folder that has {entry.File}, or unset it and go online, or use --data synthetic.");

    private static (DataSource, byte[]) StandIn(CatalogEntry entry)
    {
        using var packed = new GZipStream(typeof(DataStore).Assembly.GetManifestResourceStream($"{entry.Name}.csv.gz")!, CompressionMode.Decompress);
        using var plain = new MemoryStream();
        packed.CopyTo(plain);
        var content = plain.ToArray();
        return (new(entry.Name, DataKind.Synthetic, DataSource.Checksum(content), "Simulated by EpiKit; not real data", "MIT"), content);
    }

    private (DataSource, byte[]) Resolve(CatalogEntry entry)
    {
        var reason = "synthetic data were asked for";
        if (mode != DataMode.Synthetic && Fetch(entry, out reason) is { } content)
        {
            return (new(entry.Name, DataKind.Real, entry.Sha256, entry.Credit, entry.Licence), content);
        }

        if (mode == DataMode.Real)
        {
            throw Unavailable(entry, reason);
        }

        Report($"Using a SYNTHETIC stand-in for {entry.Name}, not real data: {reason}.");
        return StandIn(entry);
    }

    private byte[]? Fetch(CatalogEntry entry, out string problem)
    {
        problem = "";
        if (ReadFrom(cache, entry) is { } cached)
        {
            if (Matches(entry, cached))
            {
                return cached;
            }

            Report($"The cached {entry.File} fails its checksum and is not used. 'epikit data pull' replaces it.");
        }

        if (mirror is not null)
        {
            problem = $"the mirror {mirror} has no {entry.File}";
            var mirrored = ReadFrom(mirror, entry);
            return mirrored is null || Matches(entry, mirrored) ? mirrored : throw new InvalidDataException(
                $"{Path.Combine(mirror, entry.File)} fails its checksum, so it is not the pinned {entry.Name} data. Replace it with {entry.Addresses[^1]}, or use --data synthetic.");
        }

        var failures = new List<string>();
        foreach (var address in entry.Addresses)
        {
            var content = Download.Try(address, Patience, Report, out var failure);
            if (content is not null && Matches(entry, content))
            {
                Save(entry, content);
                return content;
            }

            failures.Add($"the download from {address.Host} {failure ?? "failed its checksum"}");
        }

        problem = string.Join("; ", failures.Distinct());
        return null;
    }

    private void Save(CatalogEntry entry, byte[] content)
    {
        try
        {
            AtomicFile.Write((Path.Combine(cache, entry.File), content));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{entry.File} cannot be saved in {cache}: {e.Message} Point EPIKIT_DATA_CACHE at a folder you can write to.", e);
        }
    }
}
