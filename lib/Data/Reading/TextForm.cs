using System.Text;

namespace EpiLib;

/// <summary>Works out a text file's encoding and separator from its beginning.</summary>
internal static class TextForm
{
    // In order of preference: a comma is the likeliest to stand inside cells.
    private const string Separators = "\t;|,";

    public static (Encoding Encoding, char Separator) Detect(Func<Stream> open, ReadLog log)
    {
        using var stream = open();
        var start = new byte[2 * ReadLog.MostLineChars + 4];
        var length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var encoding = EncodingOf(start.AsSpan(0, Math.Min(length, 200)), log);
        var text = encoding.GetString(start, 0, length);
        if (text.Trim().Trim('\uFEFF') == "")
        {
            throw log.Error("the file is empty. It needs a header, such as date,cases, and a row for each day.");
        }

        if (text.Take(2000).Count(c => char.IsControl(c) && !char.IsWhiteSpace(c)) > 40)
        {
            throw log.Error("this is not text, a workbook, or a gzip or zip archive. Save the table as CSV or .xlsx.");
        }

        var lines = new List<string>();
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.Length > ReadLog.MostLineChars)
            {
                throw log.Error(Invariant($"a line is over {ReadLog.MostLineChars:N0} characters long. Check that this is a table with a row on each line."));
            }

            if (lines.Count < 100 && !line.IsWhiteSpace())
            {
                lines.Add(string.Concat(line.ToString().Split('"').Where((_, part) => part % 2 == 0)));
            }
        }

        return (encoding, SeparatorOf(lines, log));
    }

    private static Encoding EncodingOf(ReadOnlySpan<byte> start, ReadLog log)
    {
        if (log.Options.Encoding != "")
        {
            try
            {
                return Encoding.GetEncoding(log.Options.Encoding);
            }
            catch (Exception e) when (e is ArgumentException or NotSupportedException)
            {
                throw new ArgumentException($"There is no encoding '{log.Options.Encoding}'. Give one such as utf-8, utf-16 or windows-1252.", e);
            }
        }

        if (start is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] || (start.Length > 3 && start.Count((byte)0) > start.Length / 3))
        {
            log.Guess("The text is UTF-16.");
            return start is [0xFE or 0, ..] ? Encoding.BigEndianUnicode : Encoding.Unicode;
        }

        // The first accent may come a gigabyte in, so the choice is made byte by byte.
        return Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new AsWindows1252(log));
    }

    /// <summary>The separator that the most lines have equally many of, outside quotes.</summary>
    private static char SeparatorOf(List<string> lines, ReadLog log)
    {
        if (log.Options.Separator != "")
        {
            return log.Options.Separator switch
            {
                "tab" or "\\t" or "\t" => '\t',
                [>= ' ' and <= '~' and not ('"' or '#') and var given] => given,
                _ => throw new ArgumentException($"'{log.Options.Separator}' cannot separate cells. Give one character, or tab."),
            };
        }

        int Agreement(char separator) =>
            lines.Select(line => line.AsSpan().Count(separator)).Where(count => count > 0).CountBy(count => count).Select(group => group.Value).DefaultIfEmpty().Max();
        var best = Separators.MaxBy(Agreement);
        best = Agreement(best) > 0 ? best : " :~^".FirstOrDefault(other => Agreement(other) == lines.Count, ',');
        log.Guess($"Cells are separated by {(best == '\t' ? "tabs" : $"'{best}'")}.");
        return best;
    }

    /// <summary>Reads bytes that are not UTF-8 as Windows-1252, which includes Latin-1.</summary>
    private sealed class AsWindows1252(ReadLog log) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(log);

        private sealed class Buffer(ReadLog log) : DecoderFallbackBuffer
        {
            private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                log.Guess("The text is not UTF-8, and is read as Windows-1252.");
                (_text, _next) = (Windows1252.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && _next-- > 0;
        }
    }
}
