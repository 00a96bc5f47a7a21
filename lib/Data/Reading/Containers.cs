using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace EpiLib;

/// <summary>A table that can be read from its start any number of times.</summary>
internal sealed record TableSource(string Name, Func<Rows> Open, bool IsSheet = false);

/// <summary>Finds the tables in a file by its content: plain or gzipped text, a workbook, or a zip archive of those.</summary>
internal static class Containers
{
    // Real tables pack by up to about 100 to 1, and files made to exhaust a reader by 1,000 to 1.
    private const long MostPacking = 300;
    private const long AlwaysAllowed = 64 << 20;
    private const long MostUnpacked = 32L << 30;
    private const long MostWorkbook = 2L << 30;

    static Containers() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static TableSource[] Tables(Func<Stream> open, ReadLog log)
    {
        var (start, size) = (new byte[4], 0L);
        using (var stream = open())
        {
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
            size = stream.Length;
        }

        var limit = Math.Min(MostUnpacked, AlwaysAllowed + MostPacking * size);
        TableSource[] tables = start switch
        {
            [0x1F, 0x8B, ..] => [Text("", () => new Unpacked(new GZipStream(open(), CompressionMode.Decompress), limit, log) { Expected = GzipSize(open) }, log)],
            [0x50, 0x4B, < 0x09, _] => InZip(open, limit, log),
            [0xD0, 0xCF, 0x11, 0xE0] => Sheets(open),
            _ => [Text("", open, log)],
        };
        var chosen = tables.Where(table => log.Options.Sheet == "" || Names.Fold(table.Name) == Names.Fold(log.Options.Sheet)).ToArray();
        return chosen.Length > 0 ? chosen : throw log.Error(tables.Length == 0
            ? "the archive has no .csv, .tsv, .txt or .xlsx file. Unpack it, and give the table itself."
            : $"there is no sheet {ReadLog.Quote(log.Options.Sheet)}. Choose one of: {string.Join(", ", tables.Select(table => ReadLog.Quote(table.Name)))}.");
    }

    /// <summary>What a gzip file's last four bytes say that its last part unpacks to, modulo 2³².</summary>
    private static long GzipSize(Func<Stream> open)
    {
        using var reader = new BinaryReader(open());
        reader.BaseStream.Seek(-Math.Min(4, reader.BaseStream.Length), SeekOrigin.End);
        return reader.ReadUInt32();
    }

    private static TableSource Text(string name, Func<Stream> open, ReadLog log)
    {
        var form = new Lazy<(Encoding Encoding, char Separator)>(() => TextForm.Detect(open, log));
        return new(name, () => new TextRows(new StreamReader(open(), form.Value.Encoding, true, 1 << 16), form.Value.Separator, log));
    }

    private static TableSource[] InZip(Func<Stream> open, long limit, ReadLog log, bool nested = false)
    {
        using var zip = new ZipArchive(open());
        var workbook = zip.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook", StringComparison.OrdinalIgnoreCase));
        if (zip.Entries.Sum(entry => (double)entry.Length) > (workbook ? Math.Min(limit, MostWorkbook) : limit))
        {
            throw TooLarge(log);
        }

        Stream Entry(string name)
        {
            var own = new ZipArchive(open());
            return new Unpacked(own.GetEntry(name)!.Open(), limit, log, own);
        }

        Stream Whole(string name)
        {
            using var entry = Entry(name);
            var copy = new MemoryStream();
            entry.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }

        return workbook ? Sheets(open) : [.. zip.Entries.Where(entry => !entry.Name.StartsWith('.')).Select(entry => entry.FullName).Order(StringComparer.Ordinal)
            .SelectMany(name => Path.GetExtension(name).ToLowerInvariant() switch
            {
                ".csv" or ".tsv" or ".txt" => [Text(name, () => Entry(name), log)],
                ".xlsx" when !nested => InZip(() => Whole(name), limit, log, nested: true),
                _ => [],
            })];
    }

    private static TableSource[] Sheets(Func<Stream> open)
    {
        IExcelDataReader At(int index)
        {
            var reader = ExcelReaderFactory.CreateReader(open());
            for (var skipped = 0; skipped < index; skipped++)
            {
                reader.NextResult();
            }

            return reader;
        }

        using var book = At(0);
        var sheets = new List<TableSource>();
        for (var more = book.ResultsCount > 0; more; more = book.NextResult())
        {
            var index = sheets.Count;
            sheets.Add(new(book.Name, () => new SheetRows(At(index)), IsSheet: true));
        }

        return [.. sheets];
    }

    private static InvalidDataException TooLarge(ReadLog log) => log.Error(Invariant(
        $"it unpacks to over {MostPacking} times its size, or over {MostUnpacked >> 30} GB ({MostWorkbook >> 30} GB for a workbook), which no real table does. If it is real, unpack it or save it as CSV first."));

    /// <summary>A decompressing stream that stops at the limit.</summary>
    private sealed class Unpacked(Stream inner, long limit, ReadLog log, IDisposable? owner = null) : Stream
    {
        /// <summary>The least that a whole file gives. .NET reads a gzip file that is cut short as if it ended there.</summary>
        public long Expected { get; init; }

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = inner.Read(buffer, offset, count);
            return (Position += read) > limit ? throw TooLarge(log)
                : read == 0 && count > 0 && Position < Expected ? throw log.Error("the packed file is cut short. Download it again.")
                : read;
        }

        public override void Flush() => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            inner.Dispose();
            owner?.Dispose();
            base.Dispose(disposing);
        }
    }
}
