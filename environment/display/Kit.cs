using System.ComponentModel;
using System.Globalization;
using Deedle;
using Microsoft.DotNet.Interactive.Formatting;
using Plotly.NET;

namespace EpiKit;

/// <summary>The entry point of <c>kit.csx</c>. Notebooks do not call it themselves.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Kit
{
    private static bool s_started;

    /// <summary>Teaches the kernel to display the kit's types, and begins a pass through a notebook.</summary>
    /// <param name="folder">The folder of <c>kit.csx</c>.</param>
    public static void Start(string folder)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (!Session.Current.Exporting)
        {
            Catalog.Store = DataStore.FromEnvironment(Checkout.Above(folder));
            Catalog.Store.Report = Console.WriteLine;
            Session.Current.BeginPass();
        }

        if (!s_started)
        {
            s_started = true;
            DataSource.Read += source => Session.Current.Used(source);
            RegisterFormatters();
        }
    }

    private static void RegisterFormatters()
    {
        Markdown<Prose>(prose => prose.ToString());
        Markdown<Model>(ModelView.Markdown);
        Markdown<Expr>(formula => $"$${formula.ToTex()}$$");
        Html<Warnings>(warnings => warnings.ToHtml());
        Html<Figure>(figure => figure.ToHtml());
        Html<Plot>(plot => Figure.Of("", plot).ToHtml());
        Html<GenericChart>(chart => Figure.Of("", chart).ToHtml());
        Html<Table>(table => table.Show());
        Html<Claims>(claims => claims.Show());
        Html<BetaFit>(fit => Summaries.Of(fit).Show());
        Html<Backtest>(backtest => Summaries.Of(backtest).Show());
        Html<Forecast>(forecast => Summaries.Of(forecast).Show());
        Html<Scores>(scores => Summaries.Of(scores).Show());
        Html<ModelFit>(fit => Summaries.Of(fit).Show());
        Html<Posterior>(posterior => Summaries.Of(posterior).Show());
        Html<Comparison>(comparison => Summaries.Of(comparison).Show());
        Html<Scenario>(scenario => Summaries.Of(scenario).Show());
        Html<Trajectory>(trajectory => FrameView.Html(trajectory.ToFrame()));
        Html<DailySeries>(series => FrameView.Html(series.ToFrame()));
        Html<IFrame>(FrameView.Html);
        Formatter.Register(typeof(Series<,>), (series, writer) => writer.Write(FrameView.OfSeries(series)), HtmlFormatter.MimeType);
        Formatter.Register<DataSet>(set => Markup.Html(set.ToString()), HtmlFormatter.MimeType);

        // VS Code's variable view and nested objects ask for plain text, which by default walks every property of a frame.
        foreach (var type in (Type[])[typeof(Frame<,>), typeof(Series<,>), typeof(Figure), typeof(Plot), typeof(Table), typeof(BetaFit), typeof(Backtest), typeof(Scores), typeof(ModelFit), typeof(Posterior)])
        {
            Formatter.Register(type, (value, writer) => writer.Write(value.GetType().Name.Split('`')[0]), PlainTextFormatter.MimeType);
        }
    }

    private static void Html<T>(Func<T, string> write)
    {
        Formatter.Register(write, HtmlFormatter.MimeType);
        Formatter.SetPreferredMimeTypesFor(typeof(T), HtmlFormatter.MimeType);
    }

    private static void Markdown<T>(Func<T, string> write)
        where T : notnull
    {
        Formatter.Register(write, "text/markdown");
        Formatter.Register<T>(value => Markup.Html(value.ToString()), HtmlFormatter.MimeType);
        Formatter.SetPreferredMimeTypesFor(typeof(T), "text/markdown");
    }
}
