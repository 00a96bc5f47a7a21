using System.Diagnostics;
using System.Reflection;
using System.Text;
using Microsoft.CodeAnalysis.Scripting;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;
using Microsoft.DotNet.Interactive.PackageManagement;

namespace EpiKit.Cli;

/// <summary>A cell that did not compile or that threw. The message names the notebook, the cell and the line.</summary>
internal sealed class CellException(string message, bool compiled) : Exception(message)
{
    /// <summary>False if no value of a parameter could have helped.</summary>
    public bool Compiled => compiled;
}

/// <summary>.NET Interactive's C# kernel in this process, set up as the stock kernel sets it up. A cell is compiled once.</summary>
internal sealed class CellKernel : IDisposable
{
    // The kernel offers no way to ask for line numbers, or to go back to an earlier state. It is pinned and will not change again,
    // so its private members are safe to use.
    private static readonly FieldInfo OptionsField = typeof(CSharpKernel).GetField("_scriptOptions", BindingFlags.NonPublic | BindingFlags.Instance)!;
    private static readonly PropertyInfo StateProperty = typeof(CSharpKernel).GetProperty(nameof(CSharpKernel.ScriptState))!;

    private readonly CSharpKernel _csharp = new();
    private readonly CompositeKernel _kernel;
    private readonly Notebook _notebook;
    private readonly bool _charts;

    /// <summary>Without <paramref name="charts"/>, figures display as nothing. They are slow to draw, and record no result.</summary>
    public CellKernel(Notebook notebook, bool charts)
    {
        (_notebook, _charts) = (notebook, charts);
        _csharp.RegisterCommandHandler<Rerun>(RerunAsync);
        _csharp.UseKernelHelpers().UseWho().UseValueSharing().UseNugetDirective((kernel, packages) =>
        {
            kernel.AddAssemblyReferences(packages.SelectMany(package => package.AssemblyPaths));
            return Task.CompletedTask;
        });
        _kernel = new() { { _csharp, ["c#", "C#"] }, new HtmlKernel() };
        _kernel.DefaultKernelName = _csharp.Name;
        Formatter.DefaultMimeType = HtmlFormatter.MimeType;
        Formatter.SetPreferredMimeTypesFor(typeof(string), PlainTextFormatter.MimeType);
    }

    public CompiledCells Compiled { get; } = new();

    public ScriptVariable Variable(string name) => _csharp.ScriptState.GetVariable(name);

    public async Task<List<Output>> RunAsync(Cell cell, CancellationToken stop)
    {
        var events = Compiled.Find(cell) is { } compiled ? (await _csharp.SendAsync(new Rerun(compiled), stop)).Events : await CompileAndRunAsync(cell, stop);
        stop.ThrowIfCancellationRequested();
        if (events.OfType<CommandFailed>().FirstOrDefault() is { } failure)
        {
            throw Explain(cell, failure, events);
        }

        var outputs = new List<Output>();
        foreach (var shown in events.OfType<DisplayEvent>())
        {
            Collect(shown, outputs);
        }

        return outputs;
    }

    public void Dispose() => _kernel.Dispose();

    private static void Collect(DisplayEvent shown, List<Output> outputs)
    {
        var forms = shown.FormattedValues.DistinctBy(form => form.MimeType).ToDictionary(form => form.MimeType, form => form.Value);
        if (shown is StandardOutputValueProduced or StandardErrorValueProduced)
        {
            var printed = new Printed(shown is StandardOutputValueProduced ? "stdout" : "stderr", string.Concat(forms.Values));
            if (outputs is [.., Printed last] && last.Stream == printed.Stream)
            {
                outputs[^1] = last with { Text = last.Text + printed.Text };
            }
            else
            {
                outputs.Add(printed);
            }
        }
        else if (shown is DisplayedValueUpdated && outputs.FindIndex(old => old is Displayed d && d.Id == shown.ValueId) is var index and >= 0)
        {
            outputs[index] = new Displayed(forms, shown.ValueId);
        }
        else if (forms.Values.Any(text => text != ""))
        {
            outputs.Add(new Displayed(forms, shown.ValueId));
        }
    }

    private async Task<IReadOnlyList<KernelEvent>> CompileAndRunAsync(Cell cell, CancellationToken stop)
    {
        var options = (ScriptOptions)OptionsField.GetValue(_csharp)!;
        OptionsField.SetValue(_csharp, options.WithEmitDebugInformation(true).WithFileEncoding(Encoding.UTF8).WithFilePath(FileOf(cell)));
        var before = _csharp.ScriptState?.Script;
        var events = (await _kernel.SendAsync(new SubmitCode(cell.Source), stop)).Events;
        Compiled.Add(cell, before, _csharp.ScriptState, failed: events.OfType<CommandFailed>().Any());
        if (!_charts && CompiledCells.LoadsKit(cell))
        {
            Array.ForEach([typeof(Figure), typeof(Plot), typeof(Plotly.NET.GenericChart)], type => Formatter.Register(type, (object _, TextWriter _) => { }, HtmlFormatter.MimeType));
        }

        return events;
    }

    /// <summary>Does with a compiled cell what the kernel does with source. As a command, it has the context that displaying needs.</summary>
    private async Task RerunAsync(Rerun command, KernelInvocationContext context)
    {
        var state = await command.Cell.RunAsync(_csharp.ScriptState);
        StateProperty.SetValue(_csharp, state);
        if (state?.Exception is { } thrown)
        {
            context.Fail(command, thrown);
        }
        else if (command.Cell.HasValue)
        {
            context.Display(state!.ReturnValue);
        }
    }

    private string FileOf(Cell cell) => Path.Combine(_notebook.Folder, Invariant($"{_notebook.Name}.cell{cell.Number}"));

    private CellException Explain(Cell cell, CommandFailed failure, IReadOnlyList<KernelEvent> events)
    {
        var lines = cell.Source.Split('\n');
        var mistakes = events.OfType<DiagnosticsProduced>().SelectMany(found => found.Diagnostics)
            .Where(d => d.Severity == Microsoft.CodeAnalysis.DiagnosticSeverity.Error)
            .Select(d => (Line: d.LinePositionSpan.Start.Line + 1, Message: $"{d.Code}: {d.Message}")).Distinct().ToArray();
        var compiled = mistakes.Length == 0;
        if (compiled)
        {
            var cause = failure.Exception;
            while (cause is TargetInvocationException or TypeInitializationException or AggregateException && cause.InnerException is not null)
            {
                cause = cause.InnerException;
            }

            mistakes = [(ThrowingLine(cell, failure.Exception, events), cause is null ? failure.Message : $"{cause.Message} ({cause.GetType().Name})")];
        }

        return new(string.Join("\nerror: ", mistakes.Take(5).Select(mistake => Invariant(
            $"{_notebook.Name}, cell {cell.Number}, line {mistake.Line}: {mistake.Message}\n    {lines[Math.Clamp(mistake.Line, 1, lines.Length) - 1].Trim()}"))), compiled);
    }

    /// <summary>The innermost line of this cell on the stack; or else its last line, whose value failed to display.</summary>
    private int ThrowingLine(Cell cell, Exception? exception, IReadOnlyList<KernelEvent> events)
    {
        var frame = exception is null ? null : new StackTrace(exception, fNeedFileInfo: true).GetFrames()
            .FirstOrDefault(f => f.GetFileName() == FileOf(cell) && f.GetFileLineNumber() > 0);
        if (frame is null)
        {
            var directive = Array.FindIndex(cell.Source.Split('\n'), line => line.StartsWith('#'));
            return directive >= 0 ? directive + 1 : cell.Source.TrimEnd().Count('\n') + 1;
        }

        // The kernel runs what follows a directive as a submission of its own, whose lines count from there.
        var part = events.OfType<CodeSubmissionReceived>().LastOrDefault()?.Code ?? _csharp.ScriptState.Script.Code;
        return cell.Source.AsSpan(0, Math.Max(0, cell.Source.LastIndexOf(part, StringComparison.Ordinal))).Count('\n') + frame.GetFileLineNumber();
    }

    private sealed class Rerun(CompiledCell cell) : Microsoft.DotNet.Interactive.Commands.KernelCommand
    {
        public CompiledCell Cell => cell;
    }
}
