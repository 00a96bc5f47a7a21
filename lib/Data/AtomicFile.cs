namespace EpiLib;

/// <summary>Replaces files so that a crash or a full disk leaves the old ones whole.</summary>
internal static class AtomicFile
{
    /// <summary>Writes every file beside its place, and only then renames them, in order.</summary>
    public static void Write(params IEnumerable<(string Path, byte[] Content)> files)
    {
        var staged = new List<(string Draft, string Path)>();
        try
        {
            foreach (var (path, content) in files)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                var draft = $"{path}.{Guid.NewGuid():N}.part";
                using var stream = File.Create(draft);
                staged.Add((draft, path));
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            staged.ForEach(file => File.Move(file.Draft, file.Path, overwrite: true));
        }
        finally
        {
            staged.ForEach(file => File.Delete(file.Draft));
        }
    }
}
