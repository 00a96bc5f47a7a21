using System.CommandLine;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace EpiKit.Cli;

/// <summary><c>epikit kernel install</c>.</summary>
internal static class KernelCommand
{
    /// <summary>The stock kernel's own name, so that notebooks open with it in VS Code too.</summary>
    public const string KernelName = ".net-csharp";

    private static readonly string ToolVersion = typeof(KernelCommand).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "InteractiveToolVersion").Value!;

    /// <summary>The pinned kernel is kept apart from the user's global tools, and works from any folder.</summary>
    public static string ToolFolder => Path.Combine(Checkout.UserFolder, "kernel", ToolVersion);

    /// <summary>The kernel's assembly, or null if it is not installed.</summary>
    public static string? Tool => Directory.Exists(ToolFolder)
        ? Directory.EnumerateFiles(ToolFolder, "Microsoft.DotNet.Interactive.App.dll", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 }).FirstOrDefault()
        : null;

    /// <summary>The host that runs this process: an editor's PATH may not have it.</summary>
    public static string Dotnet => Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet"));

    public static Command Create(TextWriter output)
    {
        var install = new Command("install", "Builds the kit, and registers the C# kernel for Jupyter and VS Code.");
        install.SetAction((_, stop) => InstallAsync(output, stop));
        return new("kernel", "Sets up the notebook kernel.") { install };
    }

    private static async Task InstallAsync(TextWriter output, CancellationToken stop)
    {
        // A study folder has its own copy of the kit, so only a clone has anything to build.
        if (Checkout.Find() is { } checkout)
        {
            output.WriteLine("Building the kit");
            await DotnetAsync(["build", Path.Combine(checkout, "environment", "display"), "-c", "Release", "--disable-build-servers"], stop);
        }

        if (Tool is null)
        {
            output.WriteLine($"Installing .NET Interactive {ToolVersion} in {ToolFolder}");
            await DotnetAsync(["tool", "install", "Microsoft.dotnet-interactive", "--version", ToolVersion, "--tool-path", ToolFolder], stop);
        }

        // No metadata.vscode: with it, VS Code's Jupyter extension hides the kernel while Polyglot Notebooks is installed.
        var spec = new JsonObject
        {
            ["argv"] = new JsonArray(Dotnet, Tool, "jupyter", "--default-kernel", "csharp", "--http-local-only", "{connection_file}"),
            ["display_name"] = ".NET (C#)",
            ["language"] = "C#",
            ["env"] = new JsonObject { ["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1" },
        };
        var path = Path.Combine(JupyterData(), "kernels", KernelName, "kernel.json");
        var text = Json.Text(spec);
        if (File.Exists(path) && File.ReadAllText(path) != text)
        {
            File.Copy(path, path + ".previous", overwrite: true);
            output.WriteLine($"The kernel that was registered before is kept as {path}.previous");
        }

        AtomicFile.Write((path, Encoding.UTF8.GetBytes(text)));
        output.WriteLine($"Registered {path}\nOpen a notebook in VS Code or Jupyter, and choose the kernel \".NET (C#)\".");
    }

    private static string JupyterData()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Environment.GetEnvironmentVariable("JUPYTER_DATA_DIR") is { Length: > 0 } chosen ? chosen
            : OperatingSystem.IsWindows() ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter")
            : OperatingSystem.IsMacOS() ? Path.Combine(home, "Library", "Jupyter")
            : Path.Combine(Path.GetDirectoryName(Checkout.UserFolder)!, "jupyter");
    }

    private static async Task DotnetAsync(string[] arguments, CancellationToken stop)
    {
        using var process = Process.Start(new ProcessStartInfo(Dotnet, arguments) { RedirectStandardOutput = true })!;
        await using var kill = stop.Register(() => process.Kill(entireProcessTree: true));
        var log = await process.StandardOutput.ReadToEndAsync(stop);
        await process.WaitForExitAsync(stop);
        if (process.ExitCode != 0)
        {
            throw new IOException($"'dotnet {string.Join(' ', arguments)}' failed. The first install needs to reach NuGet.\n{log}");
        }
    }
}
