using System.Text;

namespace EpiLib.Tests;

/// <summary>Reads tables that a test writes out. In them, <c>|</c> stands for a line end.</summary>
internal static class Tables
{
    public static CaseFile Read(byte[] content, ReadOptions? options = null) => CaseFile.Parse("test.csv", () => new MemoryStream(content), options ?? new());

    public static CaseFile Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text.Replace('|', '\n')), options);

    /// <summary>The first date and the totals, with <c>?</c> for an unknown one.</summary>
    public static string Show(CaseFile file) => Invariant($"{file.Cases.Start:O}: {string.Join(' ', file.Cases.Select(total => double.IsNaN(total) ? "?" : Invariant($"{total}")))}");
}
