using System.CommandLine;

namespace EpiKit.Cli;

/// <summary><c>epikit read</c>.</summary>
internal static class ReadCommand
{
    public static Command Create(TextWriter output, TextWriter error)
    {
        var file = new Argument<string>("FILE") { Description = "A .csv, .tsv, .xlsx, .gz or .zip file." };
        var command = new Command("read", "Prints a file's series as it is understood: date, then cumulative counts. Notes go to standard error.") { file };
        Func<ParseResult, T> Add<T>(string name, string description, T otherwise)
        {
            var option = new Option<T>(name) { Description = description };
            command.Add(option);
            return parsed => parsed.GetValue(option) ?? otherwise;
        }

        var region = Add("--region", "A place's name or code; RS/Bom Jesus where names repeat; TOTAL for all.", "");
        var column = Add("--column", "The column of counts.", "");
        var dateColumn = Add("--date-column", "The column of dates.", "");
        var regionColumn = Add("--region-column", "The column of places.", "");
        var where = Add("--where", "Keeps the rows where column=value.", "");
        var dates = Add("--dates", "Whether the day or the month comes first.", DateOrder.Auto);
        var counts = Add("--counts", "Whether counts are running totals or new cases, or each row is a case.", CountKind.Auto);
        var duplicates = Add("--duplicates", "What to do with several rows for one date.", DuplicateRule.Auto);
        var decimalMark = Add("--decimal-mark", "point or comma.", "");
        var separator = Add("--separator", "The character between cells, or tab.", "");
        var encoding = Add("--encoding", "Such as utf-8 or windows-1251.", "");
        var sheet = Add("--sheet", "The sheet of a workbook, or the file in an archive.", "");
        command.SetAction(p => Print(
            CaseFile.Parse(p.GetRequiredValue(file), new ReadOptions
            {
                Region = region(p),
                Column = column(p),
                DateColumn = dateColumn(p),
                RegionColumn = regionColumn(p),
                Where = where(p),
                Dates = dates(p),
                Counts = counts(p),
                Duplicates = duplicates(p),
                DecimalMark = decimalMark(p),
                Separator = separator(p),
                Encoding = encoding(p),
                Sheet = sheet(p),
            }),
            output,
            error));
        return command;
    }

    private static void Print(CaseFile file, TextWriter output, TextWriter error)
    {
        foreach (var line in file.Guesses.Concat(file.Notes.Select(note => $"Note: {note}")))
        {
            error.WriteLine(line);
        }

        output.Write(FrameView.Grid(file.ToFrame()).ToCsv());
    }
}
