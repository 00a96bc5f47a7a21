using System.Text;
using EpiKit.StandIns;

namespace EpiLib.Tests;

public class CatalogTests
{
    private static readonly DataStore Synthetic = new("unused", null, DataMode.Synthetic) { Report = _ => { } };

    public static TheoryData<string> Names => [.. Catalog.All.Select(set => set.Name)];

    [Fact]
    public void The_reported_series_is_the_pinned_one()
    {
        Assert.Equal((new DateOnly(2020, 3, 10), 770), (TestData.Reported.Start, TestData.Reported.Days));
        Assert.Contains("on 2021-07-23", Assert.Single(TestData.Reported.Notes), StringComparison.Ordinal);
        Assert.Equal(11_377_239, Catalog.BrazilStates.Population("rs"));
    }

    [Fact]
    public void The_onset_series_is_the_state_and_not_a_sum_of_areas() => Assert.Equal(1_551_047, TestData.Onset[new DateOnly(2022, 1, 5)]);

    [Fact]
    public void Provinces_are_summed_only_where_the_country_has_no_row()
    {
        const string Table = "Province/State,Country/Region,Lat,Long,1/22/20,1/23/20\nx,A,0,0,1,2\ny,A,0,0,10,20\nz,B,0,0,5,5\n,B,0,0,7,8\n";
        Assert.Equal([11, 22], Read(Encoding.UTF8.GetBytes(Table), Catalog.JhuConfirmed, "A"));
        Assert.Equal([7, 8], Read(Encoding.UTF8.GetBytes(Table), Catalog.JhuConfirmed, "b"));
    }

    [Fact]
    public void An_unknown_region_lists_the_known_ones() => Check.Refused<InvalidDataException>(() => Catalog.BrazilStates.Frame("XX"), "no region 'XX'", "RR, RS, SC");

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stand_in_is_what_the_generator_makes(string name) =>
        Assert.Equal(Generated.Value[name], Encoding.UTF8.GetString(Synthetic.Open(Named(name).Entry).Content));

    [Theory]
    [MemberData(nameof(Names))]
    public void A_stand_in_has_the_header_of_the_real_file_and_other_counts(string name)
    {
        var set = TestData.Real(Named(name));
        var (real, standIn) = (Catalog.Store.Open(set.Entry).Content, Synthetic.Open(set.Entry).Content);
        static string Header(byte[] content) => Encoding.UTF8.GetString(content).Split('\n').First(line => !line.StartsWith('#')).Trim();
        Assert.Equal(Header(real), Header(standIn));

        var region = name.StartsWith("jhu", StringComparison.Ordinal) ? "Brazil" : "RS";
        Assert.Equal(Read(real, set, region).Dates, Read(standIn, set, region).Dates);
        Assert.NotEqual(Read(real, set, region)[300], Read(standIn, set, region)[300]);
    }

    [Fact]
    public void The_stand_in_has_waves_a_weekly_rhythm_and_a_backlog()
    {
        var cases = Read(Synthetic.Open(Catalog.BrazilStates.Entry).Content, Catalog.BrazilStates, "RS");
        var byWeekday = cases.New().Dates.ToLookup(date => date.DayOfWeek, date => cases[date] - cases[date.AddDays(-1)]);
        var r = Smoothing.Identify(cases, 11.3e6, 0.1, penalty: 1e6).Reproduction;
        Assert.InRange(r.Zip(r.Skip(1)).Count(pair => pair.First > 1 && pair.Second <= 1), 3, 6);
        Assert.InRange(byWeekday[DayOfWeek.Sunday].Sum() / byWeekday[DayOfWeek.Wednesday].Sum(), 0.3, 0.7);
        Assert.Contains("jumps", Assert.Single(cases.Notes), StringComparison.Ordinal);
    }

    private static Lazy<Dictionary<string, string>> Generated { get; } = new(() => StandInFiles.All().ToDictionary());

    private static DataSet Named(string name) => Catalog.All.Single(set => set.Name == name);

    private static CaseSeries Read(byte[] content, DataSet set, string region) => set.Read(content, region).Cases;
}
