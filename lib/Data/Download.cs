namespace EpiLib;

/// <summary>Fetches a file into memory, with progress and a limit on how long the server may stay silent.</summary>
internal static class Download
{
    // Twenty times the largest data set, so that an endless reply cannot fill the memory.
    private const int MostBytes = 64 << 20;
    private const int BytesBetweenReports = 1 << 20;

    /// <summary>The content; or null, with what went wrong in <paramref name="failure"/>.</summary>
    public static byte[]? Try(Uri address, TimeSpan patience, Action<string> report, out string? failure)
    {
        failure = null;
        report($"Downloading {address}");
        try
        {
            return Task.Run(() => GetAsync(address, patience, report)).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is HttpRequestException or IOException or OperationCanceledException)
        {
            failure = e is OperationCanceledException ? Invariant($"was silent for {patience.TotalSeconds} s") : $"failed ({e.Message.TrimEnd('.')})";
            return null;
        }
    }

    private static async Task<byte[]> GetAsync(Uri address, TimeSpan patience, Action<string> report)
    {
        using var client = new HttpClient();
        using var silence = new CancellationTokenSource(patience);
        using var response = await client.GetAsync(address, HttpCompletionOption.ResponseHeadersRead, silence.Token);
        await using var body = await response.EnsureSuccessStatusCode().Content.ReadAsStreamAsync(silence.Token);
        var total = response.Content.Headers.ContentLength is { } length ? Invariant($" of {length / 1e6:F1}") : "";
        using var content = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (await body.ReadAsync(buffer, silence.Token) is var read and > 0)
        {
            silence.CancelAfter(patience);
            content.Write(buffer, 0, read);
            if (content.Length > MostBytes)
            {
                throw new IOException("the reply is far larger than the data set");
            }

            if (content.Length % BytesBetweenReports < read)
            {
                report(Invariant($"  {content.Length / 1e6:F1}{total} MB"));
            }
        }

        report(Invariant($"  {content.Length / 1e6:F1} MB received"));
        return content.ToArray();
    }
}
