namespace EpiLib;

/// <summary>Finds the clone of EpiKit that this process works in or was built in.</summary>
internal static class Checkout
{
    /// <summary>Where EpiKit keeps a user's files outside any clone.</summary>
    public static string UserFolder =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "epikit");

    public static string? Find() => Above(AppContext.BaseDirectory) ?? Above(Environment.CurrentDirectory);

    public static string? Above(string? folder) =>
        folder is null || File.Exists(Path.Combine(folder, "EpiKit.sln")) ? folder : Above(Path.GetDirectoryName(folder));
}
