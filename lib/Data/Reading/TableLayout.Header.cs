namespace EpiLib;

internal sealed partial class TableLayout
{
    private const int SampleRows = 200;
    private const int MostTitleRows = 50;

    /// <summary>Finds the header; null if no column has dates.</summary>
    public static TableLayout? Find(TableSource table, ReadLog log)
    {
        var (cells, lines) = (new List<string[]>(), new List<int>());
        using (var rows = table.Open())
        {
            for (var read = 0; cells.Count < SampleRows && (cells.Count < 5 || cells.Count * cells[^1].Length < 20_000) && read < 100 * SampleRows && rows.MoveNext(); read++)
            {
                if (rows.ToArray() is var row && row.Any(cell => cell != ""))
                {
                    cells.Add(row);
                    lines.Add(rows.Line);
                }
            }
        }

        string Cell(int row, int column) => row < cells.Count && column < cells[row].Length ? cells[row][column] : "";
        bool Dated(int row, int column, bool expected = false, bool weeks = false) => DateText.Parse(Cell(row, column), expected, weeks).IsDate;
        int[] DatedColumns(int row) => [.. Enumerable.Range(0, cells[row].Length).Where(column => Dated(row, column))];
        TableLayout At(int header, int dates, int data)
        {
            if (header > 0 || data > header + 1)
            {
                log.Guess(Invariant($"The header is on line {lines[header]}; other lines before the data are passed over."));
            }

            return new(header < 0 ? [.. cells[0].Select((_, i) => Invariant($"column{i + 1}"))] : cells[header], data < cells.Count ? lines[data] : lines[^1] + 1, [.. cells.Skip(data)], dates, log);
        }

        // The header names a column of dates, or is itself a row of dates. A row of units may stand under it.
        string[] wanted = log.Options.DateColumn == "" ? Names.Dates : [Names.Fold(log.Options.DateColumn)];
        var candidates = new List<(int Known, int Row, int Column, int Data)>();
        for (var row = 0; row < Math.Min(cells.Count, MostTitleRows); row++)
        {
            var (folded, dated) = (Array.ConvertAll(cells[row], Names.Fold), DatedColumns(row));
            if (dated.Length >= 2 && candidates.Count == 0 && row + 1 < cells.Count && dated.All(column => NumberText.Parse(Cell(row + 1, column)) is not null)
                && dated.Any(column => Cell(row + 1, column) != ""))
            {
                return At(row, -1, row + 1);
            }

            foreach (var column in dated.Length > 0 ? [] : wanted.Select(name => Array.IndexOf(folded, name)).Where(column => column >= 0))
            {
                var data = Enumerable.Range(row + 1, SampleRows).FirstOrDefault(below => Dated(below, column, expected: true, folded[column] == "yearweek"), -1);
                if (data >= 0 || row == cells.Count - 1)
                {
                    var units = data == row + 2 && !cells[row + 1].Any(cell => cell.Any(char.IsDigit));
                    candidates.Add((folded.Count(name => Names.Counted(name) is not null), row, column, units ? row + 2 : row + 1));
                    break;
                }
            }
        }

        if (candidates.Count > 0 && candidates.OrderBy(c => c.Known).ThenBy(c => c.Known == 0 ? c.Row : -c.Row).Last() is var best)
        {
            return At(best.Row, best.Column, best.Data);
        }

        // No name is known, so the data begin where two rows running have a date in one column.
        return log.Options.DateColumn != "" ? null : Enumerable.Range(0, Math.Min(cells.Count, MostTitleRows))
            .SelectMany(row => DatedColumns(row).Where(column => row == cells.Count - 1 || Dated(row + 1, column)).Select(column => At(row - 1, column, row))).FirstOrDefault();
    }
}
