using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace EpiKit.Cli;

/// <summary>A <see cref="Worker"/> seen from outside. A run that crashes it or takes too long is an ordinary failure.</summary>
internal sealed class WorkerProcess : IDisposable
{
    private const int LinesKept = 6;

    private readonly Process _process;
    private readonly Plan _plan;
    private readonly List<string> _errors = [];

    public WorkerProcess(SweepFolder folder, Plan plan, int threads)
    {
        var command = SweepCommand.StepLine("worker", folder);
        _plan = plan;
        _process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,

            // Without diagnostics, a killed worker leaves no pipes behind in the temporary folder.
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = Invariant($"{threads}"), ["DOTNET_EnableDiagnostics"] = "0" },
        })!;
        _process.ErrorDataReceived += (_, line) =>
        {
            lock (_errors)
            {
                _errors.AddRange(_errors.Count < LinesKept && !string.IsNullOrWhiteSpace(line.Data) ? [line.Data] : []);
            }
        };
        _process.BeginErrorReadLine();
    }

    public bool HasEnded => _process.HasExited;

    public async Task<Reply> RunAsync(int run, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        lock (_errors)
        {
            _errors.Clear();
        }

        try
        {
            // On Windows a read from a pipe cannot be cancelled, so it is the waiting that is.
            var reply = await AskAsync(run).WaitAsync(_plan.Timeout is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout.InfiniteTimeSpan, stop);
            stop.ThrowIfCancellationRequested();
            return reply ?? Failure(Ending());
        }
        catch (TimeoutException)
        {
            Kill();
            return Failure(Invariant($"The run was stopped after {_plan.Timeout} s. Raise --timeout to give it longer."));
        }

        Reply Failure(string error) => new(RunRecord.Failure(_plan, run, clock.Elapsed.TotalSeconds, error), []);
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit(TimeSpan.FromSeconds(10));
    }

    /// <summary>Null if the worker ended without an answer.</summary>
    private async Task<Reply?> AskAsync(int run)
    {
        try
        {
            await _process.StandardInput.WriteLineAsync(Invariant($"{run}"));
        }
        catch (IOException)
        {
            // It has ended, as the reading below finds.
        }

        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(Reply.Mark, StringComparison.Ordinal))
            {
                try
                {
                    return JsonSerializer.Deserialize<Reply>(line.AsSpan(Reply.Mark.Length), Reply.OneLine);
                }
                catch (JsonException)
                {
                    // It was killed while answering.
                    Kill();
                }
            }
        }

        await _process.WaitForExitAsync();
        return null;
    }

    private string Ending()
    {
        lock (_errors)
        {
            var hint = _process.ExitCode == 137 ? " It was killed, perhaps for lack of memory: use fewer --jobs, or more --mem." : "";
            return string.Join('\n', _errors.Prepend(Invariant($"The run ended its process, with status {_process.ExitCode}.{hint}")));
        }
    }
}
