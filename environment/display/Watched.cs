using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Formatting;

namespace EpiKit;

/// <summary>Connects long work to the notebook that runs it.</summary>
public static class Watched
{
    /// <summary>Sampling options with a progress bar under the running cell, and stopped by the editor's interrupt. Use <c>with</c> to change the rest.</summary>
    public static McmcOptions Sampling() => new()
    {
        Progress = Session.Current.Exporting ? null : new Bar(),
        Cancellation = KernelInvocationContext.Current?.CancellationToken ?? default,
    };

    private sealed class Bar : IProgress<double>
    {
        private DisplayedValue? _shown;

        public void Report(double value)
        {
            var html = Kernel.HTML(value < 1 ? Invariant($"""Sampling <progress value="{value:F3}"></progress>""") : "");
            _shown?.Update(html);
            _shown ??= html.Display(HtmlFormatter.MimeType);
        }
    }
}
