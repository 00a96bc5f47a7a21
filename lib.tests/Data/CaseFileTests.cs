using System.Globalization;
using System.Text;

namespace EpiLib.Tests;

public sealed class CaseFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("date,cases\n2020-03-01,1\n2020-03-02,2.5\n2020-03-04,1200\n")]
    [InlineData("\uFEFFDate,Cases\r\n2020-03-01,1\r\n2020-03-02,2.5\r\n2020-03-03,\r\n2020-03-04,1200")]
    [InlineData("# note\n\ncases;place;date\n1200;\"a;b\";2020-03-04\n\n 1 ;x; 2020-03-01\n\"2.5\";x;2020-03-02\n;;\n")]
    [InlineData("\"date\"\t\"cases\"\n2020/3/1\t1\n2020-03-02T00:00:00\t2.5\n2020-03-03\tNA\n2020-03-04\t1.2e3\n2020-03-05\t\n")]
    public void Forms_of_one_table_give_one_series(string text)
    {
        CultureInfo.CurrentCulture = new("pt-BR");
        var cases = Read(text);
        Assert.Equal(new DateOnly(2020, 3, 1), cases.Start);
        Assert.Equal([1, 2.5, double.NaN, 1200], cases);
    }

    [Fact]
    public void UTF_16_is_read()
    {
        File.WriteAllText(_folder["wide.csv"], "date,cases\n2020-03-01,7\n", Encoding.Unicode);
        Assert.Equal([7], CaseSeries.FromFrame(CaseFile.Read(_folder["wide.csv"])));
    }

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("date,cases\n", "no rows")]
    [InlineData("day,total\n2020-03-01,1", "no column 'date'. Its header, on line 1, reads: day, total")]
    [InlineData("date,cases,cases\n2020-03-01,1,2", "several columns")]
    [InlineData("date,cases\n2020-03-01,1\n02/03/2020,2", "line 3: '02/03/2020' is not a date")]
    [InlineData("#\ndate,cases\n2020-03-01,1\n\n2020-03-02,many", "line 5: 'many' is not a count")]
    [InlineData("date,cases\n2020-03-01,-4", "line 2: '-4' is not a count")]
    [InlineData("date,cases\n2020-03-01,1\n2020-03-01,2", "line 3: 2020-03-01 appears twice")]
    [InlineData("date,cases\n2020-03-01,1,234", "line 2: the row has 3 cells")]
    [InlineData("date;cases\n2020-03-01;1,234", "line 2: '1,234' is not a count")]
    [InlineData("date,cases\n2020-03-01,999\n2020-03-02,1.234", "line 3: '1.234' may be a fraction")]
    public void What_cannot_be_read_without_guessing_is_refused(string text, string message) =>
        Check.Refused<InvalidDataException>(() => Read(text), "my data.csv", message);

    [Fact]
    public void A_missing_file_is_named() => Check.Refused<FileNotFoundException>(() => CaseFile.Read(_folder["absent.csv"]), "absent.csv");

    public void Dispose() => _folder.Dispose();

    private CaseSeries Read(string text) => CaseSeries.FromFrame(CaseFile.Read(_folder.Write("my data.csv", text)));
}
