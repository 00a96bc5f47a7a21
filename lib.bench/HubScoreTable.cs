namespace EpiLib.Bench;

/// <summary>Prints scores with a column for each week ahead.</summary>
internal sealed class HubScoreTable(HubTruth truth, ModelOutput baseline)
{
    private static readonly int[] Weeks = [.. Enumerable.Range(1, HubRounds.Weeks)];

    public static void Head(string target)
    {
        Console.WriteLine();
        Row($"{target}, weeks ahead", week => week, "N0");
    }

    public void Print(string name, ModelOutput output, string target)
    {
        var (own, flat) = (ByWeek(output, target), ByWeek(baseline, target));
        Row($"{name}: relative WIS", week => own[week].RelativeWis(flat[week]));
        Row("  on the log scale", week => own[week].OnLogScale().RelativeWis(flat[week].OnLogScale()));
        Row("  95% coverage", week => own[week].Coverage(0.95));
        Row("  50% coverage", week => own[week].Coverage(0.5));
        Row("  bias", week => own[week].Bias);
        Row("  forecasts scored", week => own[week].Count, "N0");
    }

    /// <summary>Whether a lead is broad, or is owed to a few locations.</summary>
    public void Compare(string name, ModelOutput output, string rivalName, ModelOutput rival, string target)
    {
        var (own, other) = (ByWeek(output, target), ByWeek(rival, target));
        Row($"  locations where {name} beats {rivalName}", week => own[week].GroupBy(score => score.Region).Count(place => new Scores(place).RelativeWis(other[week]) < 1), "N0");
    }

    private static void Row(string label, Func<int, double> value, string format = "F3") =>
        Console.WriteLine(label.PadRight(48) + string.Concat(Weeks.Select(week => value(week).ToString(format, null).PadLeft(8))));

    private Dictionary<int, Scores> ByWeek(ModelOutput output, string target) => Weeks.ToDictionary(week => week, week => truth.Scores(output, target, week));
}
