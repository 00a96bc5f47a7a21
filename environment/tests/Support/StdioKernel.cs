using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EpiKit.Tests;

/// <summary>The stock kernel, spoken to as VS Code speaks to it.</summary>
internal sealed class StdioKernel(string folder) : IDisposable
{
    private readonly Process _process = Programs.Start(KernelCommand.Dotnet, folder, [Tool, "stdio", "--default-kernel", "csharp"], ("EPIKIT_DATA", "synthetic"));
    private int _token;

    public static string Tool
    {
        get
        {
            Assert.SkipWhen(KernelCommand.Tool is null, "Needs the stock kernel for Jupyter: run 'epikit kernel install'.");
            return KernelCommand.Tool;
        }
    }

    /// <summary>Runs a cell, and returns all that it showed, or "FAILED" and the message.</summary>
    public async Task<string> RunAsync(string code)
    {
        var token = Invariant($"cell{++_token}");
        await _process.StandardInput.WriteLineAsync(new JsonObject { ["token"] = token, ["commandType"] = "SubmitCode", ["command"] = new JsonObject { ["code"] = code } }.ToJsonString());
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var shown = "";
        while (await _process.StandardOutput.ReadLineAsync(patience.Token) is { } line)
        {
            var message = line.StartsWith('{') ? JsonNode.Parse(line) : null;
            shown += string.Concat(message?["event"]?["formattedValues"]?.AsArray().Select(value => (string?)value!["value"]) ?? []);
            if ((string?)message?["command"]?["token"] == token && (string?)message["eventType"] is "CommandSucceeded" or "CommandFailed")
            {
                return (string?)message["eventType"] == "CommandFailed" ? $"FAILED {message["event"]!["message"]}" : shown;
            }
        }

        throw new IOException($"The kernel exited: {await _process.StandardError.ReadToEndAsync()}");
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }
}
