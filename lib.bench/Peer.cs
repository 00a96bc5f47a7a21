using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace EpiLib.Bench;

internal sealed class PeerException(string message) : Exception(message);

/// <summary>Runs other programs, for comparison.</summary>
internal static class Peer
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>EPIKIT_PYTHON; or else the system's, which is the one that sees Debian's packages.</summary>
    public static string Python => Environment.GetEnvironmentVariable("EPIKIT_PYTHON") ?? (File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python");

    public static string Script(string name) => Path.Combine(Root, "lib.bench", "peers", name);

    /// <summary>Runs a script of <c>peers/</c>, which reads JSON and writes JSON.</summary>
    public static T Ask<T>(string program, string script, object question) => JsonSerializer.Deserialize<T>(
        Run(program, [Script(script)], JsonSerializer.Serialize(question, JsonSerializerOptions.Web)), JsonSerializerOptions.Web)!;

    public static string Run(string program, string[] arguments, string input = "")
    {
        const string Remedy = "docs/benchmarks.md lists what the peers need.";
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            process.StandardInput.Write(input);
            process.StandardInput.Close();
            process.WaitForExit();
            return process.ExitCode == 0 ? output.Result : throw new PeerException($"{program} failed: {errors.Result.Trim().Split('\n')[^1]}. {Remedy}");
        }
        catch (Exception e) when (e is Win32Exception or IOException)
        {
            throw new PeerException($"{program} cannot be run: {e.Message}. {Remedy}");
        }
    }

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "EpiKit.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}
