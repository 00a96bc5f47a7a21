using System.Security.Cryptography;
using System.Text.Json.Serialization;

namespace EpiLib;

/// <summary>What sort of data a file holds.</summary>
public enum DataKind
{
    /// <summary>A published data set, as pinned in the catalog.</summary>
    Real,

    /// <summary>A simulated stand-in for one.</summary>
    Synthetic,

    /// <summary>The user's own file.</summary>
    User,
}

/// <summary>The provenance of a file that was read.</summary>
internal sealed record DataSource(string Name, DataKind Kind, string Sha256, string Credit = "", string Licence = "")
{
    /// <summary>Raised whenever counts are read, so that a paper can say what it was made from.</summary>
    public static event Action<DataSource>? Read;

    /// <summary>The full path of a user's file, by which a sweep notices that it has changed. It stays out of what is shared.</summary>
    [JsonIgnore]
    public string? Path { get; init; }

    /// <summary>SHA-256 of the content without its carriage returns, so that Windows line ends do not change it.</summary>
    public static string Checksum(ReadOnlySpan<byte> content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Append(hash, content);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>The same checksum, for content of any size.</summary>
    public static string Checksum(Stream content)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 16];
        while (content.Read(buffer) is var count and > 0)
        {
            Append(hash, buffer.AsSpan(0, count));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public void Announce() => Read?.Invoke(this);

    private static void Append(IncrementalHash hash, ReadOnlySpan<byte> content)
    {
        foreach (var line in content.Split((byte)'\r'))
        {
            hash.AppendData(content[line]);
        }
    }
}
