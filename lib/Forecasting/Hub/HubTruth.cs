namespace EpiLib;

/// <summary>A hub's final weekly totals and flagged weeks, against which its forecasts are scored.</summary>
public sealed class HubTruth
{
    private readonly Dictionary<(string, string, DateOnly), double> _observed = [];
    private readonly HashSet<(string, string, DateOnly)> _anomalies;

    /// <summary>Reads <c>observed.csv</c> and <c>anomalies.csv</c> in a folder.</summary>
    public HubTruth(string folder)
    {
        string[] key = ["location", "target", "target_end_date"];
        var path = Path.Combine(folder, "observed.csv");
        foreach (var (week, total) in HubTable.Read(path, [.. key, "value"], cells => (Week(cells), HubTable.Count(cells[3]))))
        {
            if (!_observed.TryAdd(week, total))
            {
                throw new InvalidDataException(Invariant($"{path} has two totals for '{week.Target}' in {week.Location} on {week.End:O}. Keep one."));
            }
        }

        _anomalies = [.. HubTable.Read(Path.Combine(folder, "anomalies.csv"), key, Week)];
    }

    /// <summary>
    /// Scores one target at one horizon. A forecast is left out if its week's total is unknown or negative, or if that week or
    /// the last one before the round is flagged.
    /// </summary>
    public Scores Scores(ModelOutput output, string target, int horizon)
    {
        var asked = output.Forecasts.Where(forecast => forecast.Task.Target == target && forecast.Task.Horizon == horizon).ToArray();
        Score[] scores =
        [
            .. from forecast in asked
               let task = forecast.Task
               let observed = _observed.GetValueOrDefault((task.Location, target, task.TargetEndDate), double.NaN)
               where observed >= 0
                   && !_anomalies.Contains((task.Location, target, task.TargetEndDate))
                   && !_anomalies.Contains((task.Location, target, task.TargetEndDate.AddDays(-7 * horizon)))
               select new Score(task.Location, task.ReferenceDate, forecast.Quantiles, observed),
        ];
        return new(scores, asked.Length - scores.Length);
    }

    private static (string Location, string Target, DateOnly End) Week(string[] cells) => (cells[0], cells[1], HubTable.Date(cells[2]));
}
