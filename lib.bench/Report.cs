namespace EpiLib.Bench;

/// <summary>Prints each target with its outcome.</summary>
internal sealed class Report
{
    public bool AllMet { get; private set; } = true;

    public void Target(string outcome, bool met)
    {
        Console.WriteLine($"{(met ? "met   " : "MISSED")} {outcome}");
        AllMet &= met;
    }
}
