namespace EpiLib;

/// <summary>Turns the counts that were kept into cumulative series: settles number marks and duplicates, adds parts, and accumulates.</summary>
internal sealed class Assembler
{
    private readonly Scanner _scan;
    private readonly TableLayout _layout;
    private readonly ReadLog _log;
    private readonly Place[] _places;
    private readonly Dictionary<int, DateOnly> _dates;
    private readonly int _days;

    public Assembler(Scanner scan, TableLayout layout, Place[] places, ReadLog log)
    {
        (_scan, _layout, _places, _log) = (scan, layout, places, log);
        var usual = Names.DayFirst.Contains(layout.DateName) ? DateOrder.Dmy : Names.MonthFirst.Contains(layout.DateName) ? DateOrder.Mdy : DateOrder.Auto;
        var own = places.SelectMany(place => place.Entries!.Select(entry => entry.Date).Concat(place.Tally.Keys)).ToHashSet();

        // A line list speaks for every place up to its last date, whether or not the place had a case then.
        _dates = scan.Dates.Settle(layout.IsLineList ? [.. scan.Dates.All] : own, usual);
        Start = own.Count > 0 ? own.Min(id => _dates[id]) : throw log.Error("the region has no row with a date. Add a row for each day.");
        _days = _dates.Values.Max().DayNumber - Start.DayNumber + 1;
        if (_days > CaseSeries.MostDays)
        {
            throw log.Error(Invariant($"the dates run from {Start:O} to {_dates.Values.Max():O}, over 200 years. Correct the mistyped one."));
        }

        var sorted = _dates.Values.Distinct().Order().ToArray();
        if (sorted.Zip(sorted.Skip(1)).FirstOrDefault(pair => pair.Second.DayNumber - pair.First.DayNumber > 366) is var (before, after) && before != after)
        {
            log.Warn(Invariant($"There is no row between {before:O} and {after:O}. Check whether a year is mistyped."));
        }
    }

    public DateOnly Start { get; }

    /// <summary>The cases, and deaths and recoveries if the file has them, for every day from <see cref="Start"/>.</summary>
    public IEnumerable<(string Name, double[] Totals)> Totals()
    {
        if (_layout.IsLineList)
        {
            var daily = new double[_days];
            foreach (var (date, count) in _places.SelectMany(place => place.Tally))
            {
                daily[Day(date)] += count;
            }

            _log.Guess("A date with no row had no case.");
            yield return ("cases", Accumulate(daily));
            yield break;
        }

        var kind = _log.Options.Counts;
        foreach (var column in _layout.Counts.DefaultIfEmpty(new(0, Measure.Cases, CountKind.Auto)).Where(column => column.Measure < Measure.Population).OrderBy(column => column.Measure))
        {
            var name = column.Measure.ToString().ToLowerInvariant();
            if (_scan.Spoilt.TryGetValue(column.Measure, out var line))
            {
                _log.Warn(Invariant($"The {name} are left out, as line {line} has no number for them."));
                continue;
            }

            if (column.Measure == Measure.Cases && kind != CountKind.Auto && column.Kind != CountKind.Auto && column.Kind != kind)
            {
                _log.Warn($"The counts are read as {kind.ToString().ToLowerInvariant()}, as asked, though their column suggests otherwise.");
            }
            else if (column.Measure == Measure.Cases && kind == CountKind.Auto)
            {
                kind = column.Kind != CountKind.Auto ? column.Kind : CountShape.Of(Sum(column.Measure), _log);
                _log.Guess($"The counts are {(kind == CountKind.New ? "new cases, and are added up" : "cumulative")}, going by {(column.Kind == CountKind.Auto ? "their shape" : "the columns' names")}.");
            }

            var own = column.Measure == Measure.Cases || column.Kind == CountKind.Auto ? kind : column.Kind;
            var values = Sum(column.Measure, own);
            if (column.Measure == Measure.Cases || values.Any(double.IsFinite))
            {
                yield return (name, CountShape.Checked(own == CountKind.New ? Accumulate(values) : values, own, column.Measure == Measure.Cases ? _log : null, Start));
            }
        }
    }

    /// <summary>The population from a column of it, or from cases per 100,000; null if there is neither.</summary>
    public double? Population(double[] cases)
    {
        double Last(Measure measure, Func<double, int, double> from) => _layout.Counts.Any(column => column.Measure == measure) && !_scan.Spoilt.ContainsKey(measure)
            ? Sum(measure).Select(from).LastOrDefault(double.IsFinite) : 0;
        var people = Last(Measure.Population, (value, _) => value) is > 0 and var stated ? stated
            : _places.Length == 1 ? Math.Round(Last(Measure.CasesPer100k, (rate, day) => 1e5 * cases[day] / rate)) : 0;
        return people > 0 ? people : null;
    }

    private static double[] Accumulate(double[] counts)
    {
        var total = 0.0;
        return Array.ConvertAll(counts, count => double.IsNaN(count) ? count : total += count);
    }

    private int Day(int date) => _dates[date].DayNumber - Start.DayNumber;

    /// <summary>A part counts as 0 before its first row. After that, a total that any part lacks is unknown, and a new count that it lacks is 0.</summary>
    private double[] Sum(Measure measure, CountKind kind = CountKind.Auto)
    {
        var point = DecimalMark(measure);
        var (sum, seen, own) = (new double[_days], new bool[_days], new Entry[_days]);
        var lacking = new Place?[_days];
        foreach (var place in _places)
        {
            var optional = kind == CountKind.New || Names.IsUnplaced(Names.Fold(place.Path.LastOrDefault(name => name != "", "")));
            Array.Clear(own);
            foreach (var entry in place.Entries!.Where(entry => entry.Measure == measure && !double.IsNaN(entry.Value)))
            {
                var (day, read) = (Day(entry.Date), entry with { Value = entry.Doubtful == point ? entry.Value / 1000 : entry.Value });
                (own[day], seen[day]) = (own[day].Line == 0 ? read : Merge(own[day], read), true);
            }

            for (var day = Array.FindIndex(own, entry => entry.Line > 0); day >= 0 && day < _days; day++)
            {
                sum[day] += own[day].Line > 0 ? own[day].Value : optional ? 0 : double.NaN;
                lacking[day] = own[day].Line > 0 ? lacking[day] : place;
            }
        }

        if (measure == Measure.Cases && kind != CountKind.Auto && Enumerable.Range(0, _days).FirstOrDefault(day => seen[day] && lacking[day] is not null, -1) is var gap and >= 0)
        {
            _log.Warn(Invariant($"Some parts lack days that others have, first {ReadLog.Quote(lacking[gap]!.Label)} on {Start.AddDays(gap):O}. There {(double.IsNaN(sum[gap]) ? "the sum is unknown" : "they count as 0")}."));
        }

        return [.. sum.Select((value, day) => seen[day] ? value : double.NaN)];
    }

    private Entry Merge(Entry first, Entry second)
    {
        var rule = second.Measure >= Measure.Population ? DuplicateRule.Last : _log.Options.Duplicates;
        if (rule == DuplicateRule.Auto && first.Value != second.Value)
        {
            throw _log.Error(second.Line, Invariant(
                $"the date {_dates[second.Date]:O} is a duplicate of line {first.Line}, with another count. Give {ReadLog.Option("duplicates", "sum")} if the rows are groups, last if they are corrections, or --where column=value to keep one kind."));
        }

        if (second.Measure == Measure.Cases && !_log.Warnings.Exists(warning => warning.StartsWith("Some dates are duplicated", StringComparison.Ordinal)))
        {
            _log.Warn(Invariant($"Some dates are duplicated, first {_dates[second.Date]:O}; {(rule == DuplicateRule.Sum ? "their counts are added" : rule == DuplicateRule.Last ? "the last row is kept" : "their counts agree, and are taken once")}."));
        }

        return rule == DuplicateRule.Sum ? second with { Value = first.Value + second.Value } : second;
    }

    /// <summary>The decimal mark; or a space if 1.234 and 1,234 both have a thousands mark, as they do unless other numbers show otherwise.</summary>
    private char DecimalMark(Measure measure)
    {
        var doubtful = _places.SelectMany(place => place.Entries!).Where(entry => entry.Measure == measure && entry.Doubtful != '\0').ToArray();
        var (point, comma) = (_scan.DecimalMarks.GetValueOrDefault((measure, '.')), _scan.DecimalMarks.GetValueOrDefault((measure, ',')));
        if (_log.Options.DecimalMark != "" || doubtful.Length == 0 || measure == Measure.CasesPer100k)
        {
            return _log.Options.DecimalMark switch
            {
                "" or "." or "point" => '.',
                "," or "comma" => ',',
                _ => throw new ArgumentException($"'{_log.Options.DecimalMark}' is no decimal mark. Give point or comma."),
            };
        }

        var all = _places.Sum(place => place.Entries!.Count(entry => entry.Measure == measure && Math.Abs(entry.Value) > 0));
        if ((point > 0 && comma > 0) || (point + comma == 0 && measure == Measure.Cases && doubtful.Length == all && doubtful.All(entry => entry.Value % 1000 == 0)))
        {
            throw _log.Error(doubtful[0].Line, $"the mark '{doubtful[0].Doubtful}' in this number is ambiguous: it may mark decimals or thousands. Give {ReadLog.Option("decimalMark", "point")}, or comma.");
        }

        var mark = point > 0 ? '.' : comma > 0 ? ',' : ' ';
        _log.Guess(Invariant($"In numbers like that on line {doubtful[0].Line}, '{doubtful[0].Doubtful}' marks {(doubtful[0].Doubtful == mark ? "decimals" : "thousands")}."));
        return mark;
    }
}
