using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using MiniExcelLibs;
using static EpiLib.Tests.Tables;

namespace EpiLib.Tests;

/// <summary>One table, as people and programs save it.</summary>
public class FormTests
{
    private const string Clean = "date,cases\n2020-03-13,2\n2020-03-14,1500\n";
    private const string Series = "2020-03-13: 2 1500";

    [Fact]
    public void Any_mix_of_forms_gives_the_clean_series() => Check.ForAll(
        Gen.Select(
            Gen.Int[0, 2000].Select(n => n * n).Array[14, 40],
            Gen.OneOfConst("yyyy-MM-dd", "dd/MM/yyyy", "M/d/yy", "dd.MM.yyyy", "d MMM yyyy", "MMMM d, yyyy", "yyyyMMdd", "yyyy-MM-ddT23:59:00-03:00", "d/M/yyyy 0:00"),
            Gen.OneOfConst("en-US", "pt-BR", "es-ES"),
            Gen.OneOfConst("0", "N0", "N2", "E9"),
            Gen.OneOfConst(",", ";", "\t", "|"),
            Gen.OneOfConst("utf-8", "utf-16", "utf-16BE", "latin1"),
            Gen.OneOfConst("\n", "\r\n", "\r"),
            Gen.Int[0, 7]),
        p =>
        {
            var (daily, dates, culture, numbers, separator, encoding, lineEnd, flags) = p;
            var cases = Outbreaks.Accumulated(daily.Select(count => (double)count));
            string Cell(IFormattable value, string format) => value.ToString(format, new CultureInfo(culture)) is var text && text.Contains(separator, StringComparison.Ordinal) ? $"\"{text}\"" : text;
            var rows = cases.Dates.Select(date => string.Join(separator, Cell(date.ToDateTime(default), dates), "São Paulo", Cell(cases[date], numbers))).ToArray();
            new Random(flags).Shuffle(rows);
            string[] lines = [.. flags % 2 == 0 ? (string[])["Boletim nº 3", ""] : [], string.Join(separator, "Data", "Município", "Casos"), rows[0], "", .. rows[1..]];
            var bytes = Encoding.GetEncoding(encoding);
            var file = Read([.. flags > 3 ? bytes.Preamble : [], .. bytes.GetBytes(string.Join(lineEnd, lines))], new() { Region = "sao paulo" });
            Assert.Equal(cases.Start, file.Cases.Start);
            Assert.Equal(cases, file.Cases);
        },
        count: 300);

    [Theory]
    [InlineData("sep=;|Date ; Cases ;|2020-03-13; 2;|;;|2020-03-14;\"1 500\";|;;")]
    [InlineData("Exported,2024-01-01|,Counts|date,cases|(day),(people)|2020-03-13,2|2020-03-14,1500|Total,1502|Source: us")]
    [InlineData("date,cases|43903,2.0|43904,1500.0")]
    [InlineData("date cases|2020-03-13 2|2020-03-14 1500")]
    [InlineData("date,note,cases|2020-03-13,\"two|lines\",2|2020-03-14,,１５００")]
    public void Untidy_tables_are_read(string text) => Assert.Equal(Series, Show(Read(text)));

    [Fact]
    public void Gzip_is_read_unless_it_is_cut_short()
    {
        var packed = Gzip(Encoding.UTF8.GetBytes(Clean));
        Assert.Equal(Series, Show(Read(packed)));
        Check.Refused<InvalidDataException>(() => Read(packed[..^12]), "cut short");
    }

    [Fact]
    public void A_zip_archives_parts_are_joined_and_other_tables_need_a_choice()
    {
        (string, string)[] parts = [("b.csv", "date,cases\n2020-03-14,1500"), ("a.csv", "date,cases\n2020-03-13,2"), ("readme.txt", "About these data")];
        Assert.Equal(Series, Show(Read(Zip(parts))));
        var mixed = Zip([.. parts, ("c.csv", "date,deaths\n2020-03-13,1")]);
        Check.Refused<InvalidDataException>(() => Read(mixed), "different tables", "--sheet");
        Assert.Equal("2020-03-13: 2", Show(Read(mixed, new() { Sheet = "a.csv" })));
    }

    [Fact]
    public void A_workbook_is_read_from_its_first_sheet_with_dates()
    {
        Assert.Equal(Series, Show(Read(Workbook())));
        Assert.Equal("2020-01-02: 1.234", Show(Read(Workbook(), new() { Sheet = "outra" })));
        Check.Refused<InvalidDataException>(() => Read(Workbook(), new() { Sheet = "x" }), "'Capa', 'Dados', 'Outra'");
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        Check.Refused<InvalidDataException>(() => Read(new string('x', 3_000_000)), "characters long");
        Check.Refused<InvalidDataException>(() => Read(Clean + new string(',', 30_000)), "at most 20,000 cells");
        Check.Refused<InvalidDataException>(() => Read("date,cases|1602-03-13,1|2020-03-13,2"), "over 200 years");
        var endless = new byte[120 << 20];
        Array.Fill(endless, (byte)' ');
        Enumerable.Range(1, endless.Length / 100_000 - 1).ToList().ForEach(i => endless[100_000 * i] = (byte)'\n');
        Encoding.UTF8.GetBytes(Clean).CopyTo(endless, 0);
        Check.Refused<InvalidDataException>(() => Read(Gzip(endless, CompressionLevel.SmallestSize)), "unpacks to over");
    }

    [Fact]
    public void A_workbook_whose_sheet_has_lost_its_number_is_refused_as_damaged()
    {
        const string book = """<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheets><sheet name="A"/></sheets></workbook>""";
        Check.Refused<InvalidDataException>(() => Read(Zip([("xl/workbook.xml", book)])), "the file is damaged");
    }

    [Fact]
    public void Damaged_files_are_read_or_refused_and_never_crash()
    {
        var text = Encoding.UTF8.GetBytes("x\ndate;state;city;cases;deaths\n13/03/2020;RS;;1.500;0\n14/03/2020;RS;\"A\";2,5;1\n15 mar 2020;RS;;3000;2\n");
        byte[][] seeds = [text, "place,1/22/20,1/23/20\nA,1,2\nB,3,4\n"u8.ToArray(), Gzip(text), Zip([("a.csv", Clean)]), Workbook()];
        var random = new Random(1);
        var read = Enumerable.Range(0, 4000).Count(round =>
        {
            byte[] bytes = [.. seeds[round % 10 < 5 ? round % 10 : round % 2]];
            for (var hits = random.Next(1, 5); hits > 0; hits--)
            {
                bytes[random.Next(bytes.Length)] = random.Next(2) == 0 ? (byte)random.Next(256) : "\n\";,-./09 e"u8[random.Next(11)];
            }

            try
            {
                return Read(bytes[..(round % 7 == 0 ? random.Next(bytes.Length) : bytes.Length)], new() { Region = "TOTAL" }).Cases[^1] >= 0;
            }
            catch (InvalidDataException e) when (e.Message.StartsWith("test.csv", StringComparison.Ordinal))
            {
                return false;
            }
        });
        Assert.InRange(read, 200, 3800);
    }

    private static byte[] Gzip(byte[] content, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private static byte[] Zip((string Name, string Text)[] files)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                var entry = zip.CreateEntry(name);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, default);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(text);
            }
        }

        return packed.ToArray();
    }

    private static byte[] Workbook()
    {
        using var book = new MemoryStream();
        book.SaveAs(new Dictionary<string, object>
        {
            ["Capa"] = new[] { new { Title = "Boletim" } },
            ["Dados"] = new[] { new { Data = new DateTime(2020, 3, 13), Casos = 2 }, new { Data = new DateTime(2020, 3, 14), Casos = 1500 } },
            ["Outra"] = new[] { new { Data = new DateTime(2020, 1, 2), Casos = 1.234 } },
        });
        return book.ToArray();
    }
}
