using CsCheck;

namespace EpiLib.Tests;

internal static class Check
{
    /// <summary>Checks a law on generated cases: the same ones on every run. A failure names its case.</summary>
    public static void ForAll<T>(Gen<T> cases, Action<T> law, int count = 50)
    {
        var random = new PCG(1, 2020);
        for (var i = 0; i < count; i++)
        {
            var value = cases.Generate(random, null, out _);
            if (Record.Exception(() => law(value)) is { } failure)
            {
                Assert.Fail(Invariant($"Case {i}, {CsCheck.Check.Print(value)}: {failure}"));
            }
        }
    }

    /// <summary>Numbers spread evenly over a range.</summary>
    public static Gen<double> Between(double low, double high) => Gen.Int[0, 1_000_000].Select(i => low + (high - low) * i / 1e6);

    public static void Close(double expected, double actual, double relative) => Assert.Equal(expected, actual, relative * Math.Abs(expected));

    /// <summary>The action is refused, and the message has each of these phrases.</summary>
    public static void Refused<T>(Func<object> action, params string[] phrases)
        where T : Exception
    {
        var message = Assert.Throws<T>(action).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }
}
