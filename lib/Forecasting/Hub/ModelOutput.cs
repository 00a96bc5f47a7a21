using nietras.SeparatedValues;

namespace EpiLib;

/// <summary>What a hub asks to be forecast.</summary>
/// <param name="ReferenceDate">The date of the round.</param>
/// <param name="Target">What is counted, such as <c>inc case</c>.</param>
/// <param name="Horizon">The weeks ahead.</param>
/// <param name="Location">The region.</param>
/// <param name="TargetEndDate">The last day counted.</param>
public sealed record HubTask(DateOnly ReferenceDate, string Target, int Horizon, string Location, DateOnly TargetEndDate);

/// <summary>One model's quantile forecasts, as in a hubverse model-output CSV file.</summary>
public sealed class ModelOutput
{
    private static readonly string[] Columns = ["reference_date", "target", "horizon", "location", "target_end_date", "output_type", "output_type_id", "value"];

    /// <summary>Collects forecasts.</summary>
    public ModelOutput(IEnumerable<(HubTask Task, Quantiles Quantiles)> forecasts)
    {
        Forecasts = [.. forecasts];
        if (Forecasts.CountBy(forecast => forecast.Task).FirstOrDefault(seen => seen.Value > 1).Key is { } twice)
        {
            throw new ArgumentException($"{Describe(twice)} is forecast more than once. Keep one forecast of it.");
        }
    }

    /// <summary>Each task with its forecast.</summary>
    public IReadOnlyList<(HubTask Task, Quantiles Quantiles)> Forecasts { get; }

    /// <summary>The rows of the file that were not read, and why.</summary>
    public IReadOnlyList<string> Notes { get; private init; } = [];

    /// <summary>Reads a file. Rows and columns may come in any order. Rows that are not quantiles are counted in <see cref="Notes"/>.</summary>
    public static ModelOutput Read(string path)
    {
        var rows = HubTable.Read(path, Columns, cells => (
            Task: new HubTask(HubTable.Date(cells[0]), cells[1], HubTable.Whole(cells[2]), cells[3], HubTable.Date(cells[4])),
            Type: cells[5],
            Quantile: cells[5] == "quantile" ? (HubTable.Number(cells[6]), HubTable.Number(cells[7])) : default));
        return new(rows.Where(row => row.Type == "quantile").GroupBy(row => row.Task, row => row.Quantile, (task, quantiles) => (task, Checked(path, task, quantiles))))
        {
            Notes = [.. rows.Where(row => row.Type != "quantile").CountBy(row => row.Type).Select(type => Invariant($"{type.Value} rows of type '{type.Key}' are not quantiles, and were not read."))],
        };
    }

    /// <summary>Writes a file, with a row for each quantile.</summary>
    public void Write(string path)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(new StreamWriter(path) { NewLine = "\n" }, leaveOpen: false);
        writer.Header.Add(Columns);
        foreach (var (task, quantiles) in Forecasts)
        {
            string[] cells = [Invariant($"{task.ReferenceDate:O}"), task.Target, Invariant($"{task.Horizon}"), task.Location, Invariant($"{task.TargetEndDate:O}"), "quantile", "", ""];
            foreach (var (level, value) in quantiles.Levels.Zip(quantiles.Values))
            {
                (cells[6], cells[7]) = (Invariant($"{level}"), Invariant($"{value}"));
                using var row = writer.NewRow();
                row[Columns].Set(cells);
            }
        }
    }

    private static string Describe(HubTask task) => Invariant($"'{task.Target}' in {task.Location} from {task.ReferenceDate:O} at horizon {task.Horizon}");

    private static Quantiles Checked(string path, HubTask task, IEnumerable<(double, double)> quantiles)
    {
        try
        {
            return Quantiles.Of(quantiles);
        }
        catch (ArgumentException e)
        {
            throw new InvalidDataException($"{path}, {Describe(task)}: {e.Message}", e);
        }
    }
}
