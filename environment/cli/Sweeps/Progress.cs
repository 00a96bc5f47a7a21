using System.Diagnostics;

namespace EpiKit.Cli;

/// <summary>Tells how far a sweep has come: on one line that is rewritten on a terminal, and on a line now and then in a log.</summary>
internal sealed class Progress(int total, TextWriter output, TextWriter error)
{
    private const int FailuresShown = 10;

    private readonly bool _live = !Console.IsOutputRedirected;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _notes = [];
    private readonly Lock _gate = new();
    private TimeSpan _first, _shown;
    private int _done, _failed, _width;

    public void Ended(string run, string? problem)
    {
        lock (_gate)
        {
            if (problem is not null && ++_failed <= FailuresShown)
            {
                End();
                error.WriteLine($"failed: {run}: {problem}{(_failed == FailuresShown ? "\nFurther failures are only counted here. summary.csv has them all." : "")}");
            }

            var now = _clock.Elapsed;
            _first = ++_done == 1 ? now : _first;
            if (_live || _done == 1 || _done == total || now - _shown > TimeSpan.FromSeconds(5))
            {
                // The first run includes compiling, so the pace is taken from the rest.
                var left = _done < 5 || _done == total ? "" : $", about {Duration((now - _first) / (_done - 1) * (total - _done))} left";
                var line = Invariant($"[{_done}/{total}] {Duration(now)}{left}{(_failed == 0 ? "" : Invariant($", {_failed} failed"))}");
                output.Write(_live ? "\r" + line.PadRight(_width) : line + output.NewLine);
                (_shown, _width) = (now, _live ? line.Length : 0);
            }
        }
    }

    /// <summary>Says something once, however many workers find it.</summary>
    public void Note(string note)
    {
        lock (_gate)
        {
            if (_notes.Add(note))
            {
                End();
                output.WriteLine($"Note: {note}");
            }
        }
    }

    /// <summary>Ends the line that is being rewritten.</summary>
    public void End()
    {
        output.Write(_width > 0 ? output.NewLine : "");
        _width = 0;
    }

    private static string Duration(TimeSpan time) =>
        time.TotalMinutes < 2 ? Invariant($"{time.TotalSeconds:F0} s") : time.TotalHours < 2 ? Invariant($"{time.TotalMinutes:F0} min") : Invariant($"{time.TotalHours:F1} h");
}
