using System.Collections.Immutable;
using Plotly.NET;

namespace EpiKit;

internal enum Mark
{
    Line,
    Dashes,
    Points,
    Bars,
}

internal sealed record Layer(Mark Mark, string Name, object?[] X, double[] Y)
{
    /// <summary>Shaded ranges about a line, the widest first.</summary>
    public (double[] Low, double[] High)[] Shades { get; init; } = [];
}

internal sealed record Slider(string Label, ImmutableArray<(string Label, Panel Panel)> Steps, int Start);

/// <summary>Everything that a <see cref="Plot"/> has been told.</summary>
internal sealed record Panel(string X, string Y)
{
    public ImmutableArray<Layer> Layers { get; init; } = [];

    public ImmutableArray<double> Thresholds { get; init; } = [];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public (double Low, double High)? RangeY { get; init; }

    public string Title { get; init; } = "";

    public string Remark { get; init; } = "";

    public Panel? Lower { get; init; }

    public Slider? Slider { get; init; }

    public GenericChart? Raw { get; init; }

    /// <summary>This panel and those stacked under it, from the top.</summary>
    public Panel[] Stack => [this, .. Lower?.Stack ?? []];
}
