namespace EpiLib;

/// <summary>Lets <c>var (S, I, R) = Compartment.Named(...)</c> unpack two to eight symbols.</summary>
public static class SymbolUnpacking
{
    /// <summary>Unpacks two symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b)
        where T : Symbol => (a, b) = (Exactly(2, s)[0], s[1]);

    /// <summary>Unpacks three symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c)
        where T : Symbol => (a, b, c) = (Exactly(3, s)[0], s[1], s[2]);

    /// <summary>Unpacks four symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c, out T d)
        where T : Symbol => (a, b, c, d) = (Exactly(4, s)[0], s[1], s[2], s[3]);

    /// <summary>Unpacks five symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c, out T d, out T e)
        where T : Symbol => (a, b, c, d, e) = (Exactly(5, s)[0], s[1], s[2], s[3], s[4]);

    /// <summary>Unpacks six symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c, out T d, out T e, out T f)
        where T : Symbol => (a, b, c, d, e, f) = (Exactly(6, s)[0], s[1], s[2], s[3], s[4], s[5]);

    /// <summary>Unpacks seven symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c, out T d, out T e, out T f, out T g)
        where T : Symbol => (a, b, c, d, e, f, g) = (Exactly(7, s)[0], s[1], s[2], s[3], s[4], s[5], s[6]);

    /// <summary>Unpacks eight symbols.</summary>
    public static void Deconstruct<T>(this T[] s, out T a, out T b, out T c, out T d, out T e, out T f, out T g, out T h)
        where T : Symbol => (a, b, c, d, e, f, g, h) = (Exactly(8, s)[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]);

    private static T[] Exactly<T>(int count, T[] symbols) => symbols.Length == count
        ? symbols
        : throw new ArgumentException(Invariant($"{symbols.Length} names were given for {count} variables. Give one name for each variable."));
}
