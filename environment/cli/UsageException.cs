namespace EpiKit.Cli;

/// <summary>A mistake on the command line. The message names the cause and the remedy.</summary>
internal sealed class UsageException(string message) : Exception(message);
