using System.Diagnostics;
using System.Globalization;

namespace EpiLib.Bench;

/// <summary>One state from an invented file in the layout of Brazil's Ministry of Health, beside pandas reading the same file.</summary>
internal static class ReadBench
{
    private const int Cities = 5570;

    public static void Run(Report report)
    {
        var path = Path.Combine(Path.GetTempPath(), $"epikit-bench-{Environment.ProcessId}.csv");
        try
        {
            Write(path, days: 200);
            var tenth = Read(path);
            Write(path, days: 2000);
            var (ours, gigabytes) = (Read(path), new FileInfo(path).Length / 1e9);
            report.Target($"{gigabytes:F2} GB in {ours.Seconds:F1} s from a cold start, with a peak of {ours.Bytes / 1e6:F0} MB (target: 300)", ours.Bytes < 300e6);
            report.Target($"ten times the rows take {ours.Seconds / tenth.Seconds:F1} times as long (target: 10)", ours.Seconds <= 11 * tenth.Seconds);
            var pandas = Peer.Ask<PandasAnswer>(Peer.Python, "read_pandas.py", new { path });
            report.Target(
                $"{pandas.Seconds / ours.Seconds:F1} times faster than pandas.read_csv, which takes {pandas.Seconds:F1} s and {pandas.Bytes / 1e6:N0} MB (target: 1)",
                ours.Seconds <= pandas.Seconds && ours.Last == pandas.Last);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static (double Seconds, long Bytes, double Last) Read(string path)
    {
        var tool = Path.Combine(Peer.Root, "environment", "cli", "bin", "Release", "net10.0", "epikit.dll");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo("dotnet", [tool, "read", path, "--region", "RS"]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, peak) = (process.StandardOutput.ReadToEndAsync(), 0L);
        while (!process.WaitForExit(20))
        {
            process.Refresh();
            try
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just exited.
            }
        }

        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak, double.Parse(output.Result.TrimEnd().Split('\n')[^1].Split(',')[1], CultureInfo.InvariantCulture))
            : throw new PeerException(process.StandardError.ReadToEnd());
    }

    private static void Write(string path, int days)
    {
        using var file = new StreamWriter(path) { NewLine = "\r\n" };
        file.WriteLine("regiao;estado;municipio;coduf;codmun;codRegiaoSaude;nomeRegiaoSaude;data;semanaEpi;populacaoTCU2019;casosAcumulado;casosNovos;obitosAcumulado;obitosNovos;Recuperadosnovos;emAcompanhamentoNovos;interior/metropolitana");
        string[] dates = [.. Enumerable.Range(0, days).Select(day => $"{new DateOnly(2020, 2, 25).AddDays(day):O}")];

        // The states' own rows come last, so the reader has to hold the cities' until it meets them.
        for (var place = 0; place < Cities + 11; place++)
        {
            var state = place % 11 == 0 ? "RS" : $"U{place % 11}";
            var where = place < Cities ? $"São João {place};43;{430_000 + place};43029;REGIAO DE SAUDE {place % 30}" : ";43;;;";
            for (var day = 0; day < days; day++)
            {
                file.WriteLine($"Sul;{state};{where};{dates[day]};{day / 7 % 53};{10_000 + place};{day * (place % 90 + 1)};{place % 90 + 1};{day};1;;;0");
            }
        }
    }

    private sealed record PandasAnswer(double Seconds, long Bytes, double Last);
}
