using System.CommandLine;
using System.Globalization;
using System.Text;
using EpiKit.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.DefaultThreadCurrentUICulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

// A running cell takes over Console, so the commands write to the streams as they are now.
var (output, error) = (Console.Out, Console.Error);
var root = new RootCommand("Runs EpiKit's notebooks and exports them as papers.")
{
    RunCommand.Create(output, error),
    ReadCommand.Create(output, error),
    NewCommand.Create(output),
    SweepCommand.Create(output, error),
    SweepCommand.CreateStep(output, error),
    DataCommand.Create(output),
    KernelCommand.Create(output),
};

int status;
try
{
    // The time-out lets an export that has begun finish after Ctrl-C.
    status = await root.Parse(args).InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(20) });
}
catch (OperationCanceledException)
{
    error.WriteLine("Stopped. What was already exported is whole.");
    status = 130;
}
catch (Exception e) when (e is UsageException or ArgumentException or IOException or InvalidDataException or UnauthorizedAccessException)
{
    error.WriteLine($"error: {e.Message}");
    status = e is UsageException or ArgumentException ? 2 : 1;
}

// A cell may have left threads running, which would keep the process alive.
Environment.Exit(status);
