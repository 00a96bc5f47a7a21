using System.Text;
using System.Text.RegularExpressions;

namespace EpiLib;

/// <summary>What a count column counts.</summary>
internal enum Measure
{
    Cases,
    Deaths,
    Recovered,
    Population,
    CasesPer100k,
}

/// <summary>
/// What agencies and people call their columns and places, in English, Portuguese, Spanish and Italian. To support another
/// file, add its names here. All are folded, and each list is in order of preference.
/// </summary>
internal static partial class Names
{
    public const int StateLevel = 2;
    public const int CityLevel = 4;

    public static readonly string[] Dates = Words(
        "date data fecha daterep datereported dataconfirmacao updated time reportdate datereport confirmationdate dateconfirmation dateconfirmed",
        "fechaconfirmacion fechadiagnostico datanotificacao dtnotific fechanotificacion fechareporte specimendate datasintomas datainiciosintomas",
        "dtsinpri onsetdate dateonset dateofonset fechasintomas fechainiciosintomas weekending weekenddate yearweek day dia week semana");

    /// <summary>Agencies' own names for a column, whose form is known.</summary>
    public static readonly string[] DayFirst = Words("daterep dataconfirmacao datasintomas dtnotific dtsinpri"), MonthFirst = Words("updated"), WithNewCounts = Words("daterep");

    /// <summary>Columns that describe a person, and so mark a line list.</summary>
    public static readonly string[] Personal = Words("sex sexo gender age idade edad faixaetaria caseid patientid idcaso patient paciente");

    /// <summary>Columns of places, from the largest kind to the smallest: those with names, and those with codes.</summary>
    public static readonly (string[] Names, string[] Codes)[] Levels =
    [
        (Words("country countryregion countriesandterritories location entity pais stato countryname"), Words("countrycode isocode iso2 iso3 geoid countryterritorycode code")),
        (Words("region regiao regions place local lugar area areaname"), []),
        (Words("state estado uf siglauf province provincia provincestate adminregion1 denominazioneregione departamento comunidad ccaa entidad"), []),
        (Words("county admin2 adminregion2 regiaocovid district distrito denominazioneprovincia"), []),
        (Words("city municipio cidade ciudad municipality comuna"), Words("codmun cityibgecode codibge ibgeid ibge")),
    ];

    private static readonly string[] Totals = Words("total totals totalgeral totalgeneral grandtotal subtotal all allages todos todas totale world worldwide global mundo nacional national");
    private static readonly string[] Unplaced = Words("unknown unassigned importadosindefinidos ignorado desconocido");
    private static readonly string[] OtherCases = Words("activ ativ suspe sospe probab provav test hosp icu uti death obito recuper recover");
    private static readonly string[] Running = Words("cumulative cumul cum acumulados acumulado acumuladas acum totales totale totais total lastavailable");
    private static readonly string[] Fresh = Words("daily diarios diario weekly semanais semanales novos novas nuevos nuovi new change pordia perday");
    private static readonly string[] Rates = Words("per100 permillion perthousand percapita por100 pormil 100k 100000 100mil rate taxa tasa incidencia percent average media smoothed");

    private static readonly string[] Vague = [.. Words("incidence count counts quantidade cantidad n"), ""];

    private static readonly string[][] Stems =
    [
        Words("cases casos casi confirmed confirmados confirmedcases casesconfirmed casosconfirmados confirmado positives positivos casecount casesreported",
            "reportedcases numberofcases numerodecasos decasos contagios infections notificacoes"),
        Words("deaths obitos mortes muertes fallecidos defunciones deceduti"),
        Words("recovered recuperados dimessiguariti"),
    ];

    /// <summary>Brazil's states: IBGE number, code and name.</summary>
    private static readonly string[][] States = [.. Words(
        "11/ro/rondonia 12/ac/acre 13/am/amazonas 14/rr/roraima 15/pa/para 16/ap/amapa 17/to/tocantins 21/ma/maranhao 22/pi/piaui 23/ce/ceara",
        "24/rn/riograndedonorte 25/pb/paraiba 26/pe/pernambuco 27/al/alagoas 28/se/sergipe 29/ba/bahia 31/mg/minasgerais 32/es/espiritosanto",
        "33/rj/riodejaneiro 35/sp/saopaulo 41/pr/parana 42/sc/santacatarina 43/rs/riograndedosul 50/ms/matogrossodosul 51/mt/matogrosso 52/go/goias",
        "53/df/distritofederal").Select(state => state.Split('/'))];

    /// <summary>Letters and digits only, in lower case and without accents.</summary>
    public static string Fold(string text) => string.Concat(Debris().Replace(text, "").Normalize(NormalizationForm.FormKD).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    public static bool IsTotal(string folded) => Totals.Contains(folded);

    /// <summary>Whether a part only holds cases until they are assigned to a real place.</summary>
    public static bool IsUnplaced(string folded) => Unplaced.Contains(folded);

    public static bool IsRate(string folded) => Rates.Any(word => folded.Contains(word, StringComparison.Ordinal));

    /// <summary>A Brazilian state's other names, or else just the name.</summary>
    public static string[] Synonyms(string folded) => States.FirstOrDefault(state => state[1] == folded || state[2] == folded)?[1..] ?? [folded];

    /// <summary>The code of the state that an IBGE municipality code lies in.</summary>
    public static string StateOf(string code) => States.FirstOrDefault(state => code.Length is 6 or 7 && code.StartsWith(state[0], StringComparison.Ordinal))?[1] ?? "";

    /// <summary>Whether a name says that its counts are running totals or new.</summary>
    public static CountKind KindOf(string folded) =>
        Fresh.Any(word => HasAffix(folded, word)) || folded.Contains("newcases", StringComparison.Ordinal) ? CountKind.New
        : folded != "total" && Running.Any(word => HasAffix(folded, word)) ? CountKind.Cumulative : CountKind.Auto;

    /// <summary>What a column counts, and its rank among the names for that; null if its name is not one of them.</summary>
    public static (Measure Measure, int Rank)? Counted(string folded)
    {
        if (folded.TrimEnd("0123456789".ToCharArray()) is "population" or "popdata" or "populacao" or "populacaotcu" or "estimatedpopulation" or "poblacion")
        {
            return (Measure.Population, 0);
        }

        if (folded == "totalcasesper100kinhabitants")
        {
            return (Measure.CasesPer100k, 0);
        }

        string[] stems = [folded, .. Running.Concat(Fresh).Where(word => HasAffix(folded, word))
            .Select(word => folded.StartsWith(word, StringComparison.Ordinal) ? folded[word.Length..] : folded[..^word.Length])];
        var measure = Array.FindIndex(Stems, names => names.Intersect(stems).Any());
        bool Has(string word) => folded.Contains(word, StringComparison.Ordinal);

        // Failing a known name, one that mentions cases will do; and failing that, a bare "count", "total" or "novos".
        return measure >= 0 ? ((Measure)measure, 0)
            : (Has("cases") || Has("casos")) && !IsRate(folded) && !OtherCases.Any(Has) ? (Measure.Cases, 1)
            : folded != "" && stems.Intersect(Vague).Any() ? (Measure.Cases, 2) : null;
    }

    private static bool HasAffix(string name, string word) => name.StartsWith(word, StringComparison.Ordinal) || name.EndsWith(word, StringComparison.Ordinal);

    /// <summary>HTML tags and colour codes left by copying, and code units that cannot be normalised alone.</summary>
    [GeneratedRegex(@"</?[a-z]+>|\e\[[0-9;]*m|[\uD800-\uDFFF\uFDD0-\uFDEF\uFFFE\uFFFF]")]
    private static partial Regex Debris();

    private static string[] Words(params string[] lines) => string.Join(' ', lines).Split(' ');
}
