using System.Globalization;
using System.Text;

namespace EpiKit.StandIns;

/// <summary>The stand-ins, in the layouts of the real files. Place names and rough populations are real; no count is.</summary>
internal static class StandInFiles
{
    private static readonly DateOnly BrazilStart = new(2020, 2, 25);

    private static readonly (string Code, double Millions)[] States =
    [
        ("AC", 0.9), ("AL", 3.3), ("AM", 4.1), ("AP", 0.8), ("BA", 14.9), ("CE", 9.1), ("DF", 3.0), ("ES", 4.0), ("GO", 7.0),
        ("MA", 7.1), ("MG", 21.2), ("MS", 2.8), ("MT", 3.5), ("PA", 8.6), ("PB", 4.0), ("PE", 9.6), ("PI", 3.3), ("PR", 11.4),
        ("RJ", 17.3), ("RN", 3.5), ("RO", 1.8), ("RR", 0.6), ("RS", 11.3), ("SC", 7.2), ("SE", 2.3), ("SP", 45.9), ("TO", 1.6),
    ];

    public static IEnumerable<(string Name, string Text)> All()
    {
        yield return ("brazil-states", BrazilStates());
        yield return ("rs-onset", RsOnset());

        (string Part, string Country, double Millions, DateOnly Start)[] places =
        [
            ("", "Brazil", 210, new(2020, 2, 26)), ("Ontario", "Canada", 15, new(2020, 1, 26)), ("Quebec", "Canada", 8, new(2020, 2, 28)),
            ("", "China", 1400, new(2020, 1, 22)), ("", "Italy", 60, new(2020, 1, 31)), ("", "\"Korea, South\"", 52, new(2020, 1, 22)),
        ];
        var rows = places.Select((p, i) => ($"{p.Part},{p.Country}", new Epidemic(200 + i, p.Millions * 1e6, p.Start, new(2023, 3, 9)).Publish(0.7, 0.15))).ToArray();
        yield return ("jhu-confirmed", Wide(rows, (c, date) => c.On(date, c.Cases)));
        yield return ("jhu-deaths", Wide(rows, (c, date) => c.On(date, c.Deaths)));
        yield return ("jhu-recovered", Wide(rows, (c, date) => date >= new DateOnly(2021, 8, 5) ? 0 : c.On(date, c.Recovered)));
    }

    private static IEnumerable<DateOnly> Dates(DateOnly first, DateOnly last) => Enumerable.Range(0, last.DayNumber - first.DayNumber + 1).Select(first.AddDays);

    private static Epidemic State(int index, DateOnly end)
    {
        var (code, millions) = States[index];
        return new(100 + index, Math.Round(millions * 1e6), BrazilStart.AddDays(code == "SP" ? 0 : code == "RS" ? 14 : 8 + index * 7 % 11), end);
    }

    private static string BrazilStates()
    {
        var end = new DateOnly(2022, 4, 24);
        var states = States.Select((state, i) =>
        {
            var epidemic = State(i, end);
            var counts = epidemic.Publish(rhythm: 1, noise: 0.25);
            return (state.Code, epidemic.Population, Counts: state.Code == "RS" ? counts.WithBacklog(520) : i % 3 == 0 ? counts.WithRevision(150 + 15 * i) : counts);
        }).ToArray();

        var text = new StringBuilder(
            "epi_week,date,country,state,city,newDeaths,deaths,newCases,totalCases,deathsMS,totalCasesMS,deaths_per_100k_inhabitants,"
            + "totalCases_per_100k_inhabitants,deaths_by_totalCases,recovered,suspects,tests,tests_per_100k_inhabitants,vaccinated,"
            + "vaccinated_per_100_inhabitants,vaccinated_second,vaccinated_second_per_100_inhabitants,vaccinated_single,"
            + "vaccinated_single_per_100_inhabitants,vaccinated_third,vaccinated_third_per_100_inhabitants\n");
        foreach (var date in Dates(BrazilStart, end))
        {
            foreach (var (code, members) in states.Where(s => s.Counts.Start <= date).Select(s => (s.Code, new[] { s })).Append(("TOTAL", states)))
            {
                // Only the columns that the kit reads are filled, which keeps the file small.
                var (cases, deaths) = (members.Sum(s => s.Counts.On(date, s.Counts.Cases)), members.Sum(s => s.Counts.On(date, s.Counts.Deaths)));
                var rate = date == end ? Invariant($"{1e5 * cases / members.Sum(s => s.Population):F5}") : "";
                text.Append(CultureInfo.InvariantCulture, $",{date:O},Brazil,{code},TOTAL,,{deaths},,{cases},,,,{rate},,,,,,,,,,,,,\n");
            }
        }

        return text.ToString();
    }

    private static string RsOnset()
    {
        var end = new DateOnly(2022, 1, 26);
        var counts = State(Array.FindIndex(States, state => state.Code == "RS"), end.AddDays(14)).Publish(rhythm: -0.15, noise: 0.07) with { Start = BrazilStart };
        return "# Synthetic stand-in\n# Simulated by EpiKit: not real data\ntime,regions,cases,deaths,hospitalized,icu,recovered\n" + string.Concat(
            Dates(BrazilStart, end).Select(date => Invariant($"{date:O},Governo do Estado do Rio Grande do Sul,{counts.On(date, counts.Cases)},{counts.On(date, counts.Deaths)},,,\n")));
    }

    private static string Wide((string Place, Counts Counts)[] rows, Func<Counts, DateOnly, long> count)
    {
        var dates = Dates(new(2020, 1, 22), new(2023, 3, 9)).ToArray();
        return $"Province/State,Country/Region,Lat,Long,{string.Join(',', dates.Select(date => Invariant($"{date:M/d/yy}")))}\n" + string.Concat(
            rows.Select(row => $"{row.Place},,,{string.Join(',', dates.Select(date => Invariant($"{count(row.Counts, date)}")))}\n"));
    }
}
