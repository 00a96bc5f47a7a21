using Deedle;

namespace EpiLib;

/// <summary>Your own data.</summary>
public static class CaseFile
{
    private static readonly FileLayout DateAndCases = new(new() { ["cases"] = "cases" }, Date: "date");

    /// <summary>
    /// Reads a CSV file with the columns <c>date</c> (year-month-day) and <c>cases</c> (cumulative; blank if unknown) into a
    /// frame with a row for each date and the column <c>cases</c>. Rows may come in any order.
    /// </summary>
    /// <exception cref="InvalidDataException">A line cannot be read without guessing. The message names it.</exception>
    public static Frame<DateOnly, string> Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"There is no file '{Path.GetFullPath(path)}'. Check its name and folder.", path);
        }

        var content = File.ReadAllBytes(path);
        var name = Path.GetFileName(path);
        using var rows = new CsvRows(name, new MemoryStream(content));
        var frame = CaseReader.Read(rows, DateAndCases, region: "");
        new DataSource(name, DataKind.User, DataSource.Checksum(content)).Announce();
        return frame;
    }
}
