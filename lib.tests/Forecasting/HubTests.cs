namespace EpiLib.Tests;

public sealed class HubTests : IDisposable
{
    private const string Header = "reference_date,target,horizon,location,target_end_date,output_type,output_type_id,value\n";
    private const string Task = "2021-03-08,inc case,1,XX,2021-03-13";

    private static readonly DateOnly Monday = new(2021, 3, 8);
    private static readonly IForecaster TenADay = Forecaster.Of("ten a day", (history, days) => Enumerable.Range(1, days).Select(day => history[^1] + 10 * day));

    private readonly TempFolder _folder = new();

    [Fact]
    public void A_file_is_read_in_any_order_and_written_tidily()
    {
        var output = ModelOutput.Read(_folder.Write("in.csv", """
            value,output_type_id,output_type,location,horizon,target,target_end_date,reference_date
            9.5,0.6500000000000001,quantile,"Bonaire, Saba",1,inc case,2021-03-13,2021-03-08
            7,NA,mean,"Bonaire, Saba",1,inc case,2021-03-13,2021-03-08
            5,0.35000000000000003,quantile,"Bonaire, Saba",1,inc case,2021-03-13,2021-03-08
            6,0.500,quantile,"Bonaire, Saba",1,inc case,2021-03-13,2021-03-08

            """));
        Assert.Equal(5, Assert.Single(output.Forecasts).Quantiles[0.35]);
        Assert.StartsWith("1 rows of type 'mean'", Assert.Single(output.Notes), StringComparison.Ordinal);

        output.Write(_folder["out.csv"]);
        const string Row = "2021-03-08,inc case,1,\"Bonaire, Saba\",2021-03-13,quantile";
        Assert.Equal($"{Header}{Row},0.35,5\n{Row},0.5,6\n{Row},0.65,9.5\n", File.ReadAllText(_folder["out.csv"]));
    }

    [Theory]
    [InlineData("value\n1\n", "no column reference_date")]
    [InlineData($"{Header}{Task},quantile,0.5,many\n", "line 2: 'many' is not a number")]
    [InlineData($"{Header}{Task},quantile,0.5\n", "line 2: it has 7 cells")]
    [InlineData($"{Header}{Task},quantile,0.5,1\n{Task},quantile,0.5,1\n", "each once")]
    [InlineData($"{Header}{Task},quantile,0.25,9\n{Task},quantile,0.5,1\n{Task},quantile,0.75,9\n", "in XX from 2021-03-08 at horizon 1: The quantile at level 0.5")]
    public void A_bad_file_is_refused(string text, string phrase) =>
        Check.Refused<InvalidDataException>(() => ModelOutput.Read(_folder.Write("bad.csv", text)), "bad.csv", phrase);

    [Theory]
    [InlineData(1, 160)]
    [InlineData(2, 70)]
    [InlineData(4, 70)]
    public void The_first_week_adds_what_is_reported_to_what_is_forecast(int daysOld, double first)
    {
        var forecasts = HubRounds.Forecast(Round(daysOld), TenADay, HubRounds.Cases).Forecasts;
        Assert.Equal([first, 70, 70, 70], forecasts.Select(forecast => forecast.Quantiles.Median));
        Assert.Equal([5, 12, 19, 26], forecasts.Select(forecast => forecast.Task.TargetEndDate.DayNumber - Monday.DayNumber));
    }

    [Fact]
    public void A_bad_folder_is_refused()
    {
        Check.Refused<ArgumentException>(() => HubRounds.Forecast(_folder.Path, TenADay), "populations.csv");
        Check.Refused<InvalidDataException>(() => HubRounds.Forecast(Round(-1), TenADay), "days after 2021-03-08");
        Check.Refused<ArgumentException>(() => HubRounds.Forecast(Round(1), TenADay, "inc hosp"), "no target 'inc hosp'");
        _folder.Write("populations.csv", "location,population\n");
        Check.Refused<InvalidDataException>(() => HubRounds.Forecast(_folder.Path, TenADay), "counts for XX");
    }

    [Fact]
    public void Flagged_and_negative_weeks_are_not_scored()
    {
        var output = HubRounds.Forecast(Round(2), TenADay);
        _folder.Write("observed.csv", "location,target,target_end_date,value\nXX,inc case,2021-03-13,75\nXX,inc case,2021-03-20,75\nXX,inc case,2021-03-27,-1\nXX,inc death,2021-03-20,9\n");
        _folder.Write("anomalies.csv", "location,target,target_end_date\nXX,inc case,2021-03-20\nXX,inc death,2021-03-06\n");
        var truth = new HubTruth(_folder.Path);
        Assert.Equal(5, truth.Scores(output, HubRounds.Cases, 1).AbsoluteError);
        Assert.Equal([0, 1, 1, 1], Enumerable.Range(1, 4).Select(week => truth.Scores(output, HubRounds.Cases, week).Unscored));
        Assert.Empty(truth.Scores(output, HubRounds.Deaths, 2));
    }

    public void Dispose() => _folder.Dispose();

    private string Round(int daysOld)
    {
        _folder.Write("populations.csv", "location,population\nXX,1000000\n");
        _folder.Write("as-of/2021-03-08.csv", "location,date,cases,deaths\n" + string.Concat(Enumerable.Range(daysOld, 30).Select(back => Invariant($"XX,{Monday.AddDays(-back):O},100,1\n"))));
        return _folder.Path;
    }
}
