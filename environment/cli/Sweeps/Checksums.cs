namespace EpiKit.Cli;

/// <summary>Checksums of input files. Thousands of runs may share one large file, so it is read again only if its size or time changes.</summary>
internal sealed class Checksums
{
    private readonly Dictionary<string, (long Length, DateTime Written, string Sha256)> _known = [];

    /// <summary>Null if there is no such file.</summary>
    public string? Of(string path)
    {
        var file = new FileInfo(path);
        file = file.LinkTarget is null ? file : new(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        if (!file.Exists)
        {
            return null;
        }

        lock (_known)
        {
            if (!_known.TryGetValue(path, out var known) || (known.Length, known.Written) != (file.Length, file.LastWriteTimeUtc))
            {
                using var content = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                known = _known[path] = (file.Length, file.LastWriteTimeUtc, DataSource.Checksum(content));
            }

            return known.Sha256;
        }
    }
}
