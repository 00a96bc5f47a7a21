using CsCheck;

namespace EpiLib.Tests;

public class ScoreTests
{
    private static readonly Quantiles Three = Quantiles.Of([(0.75, 30), (0.25, 10), (0.5, 20)]);

    [Fact]
    public void The_three_parts_add_up_to_the_mean_quantile_loss() => Check.ForAll(Gen.Select(Gen.Int[0, 100].Array[23], Gen.Int[0, 120]), p =>
    {
        var quantiles = Quantiles.HubLevels.Zip(p.Item1.Order(), (level, value) => (Level: level, Value: (double)value)).ToArray();
        var loss = quantiles.Average(q => 2 * ((p.Item2 < q.Value ? 1 : 0) - q.Level) * (q.Value - p.Item2));
        Check.Close(loss, Scored(Quantiles.Of(quantiles), p.Item2).Wis, 1e-12);
    });

    [Theory]
    [InlineData(4, 28, 0, 1, false)]
    [InlineData(10, 10, 0, 0.5, true)]
    [InlineData(20, 0, 0, 0, true)]
    [InlineData(25, 0, 5, -0.5, true)]
    [InlineData(31, 0, 13, -1, false)]
    public void Parts_bias_and_coverage_follow_their_definitions(double observed, double over, double under, double bias, bool covered)
    {
        var score = Scored(Three, observed);
        Assert.Equal([10, over, under], new[] { score.Dispersion, score.Overprediction, score.Underprediction }.Select(part => Math.Round(3 * part, 9)));
        Assert.Equal((bias, covered), (score.Bias, score.Covers(0.5)));
    }

    [Fact]
    public void A_point_forecast_scores_its_absolute_error()
    {
        var score = Scored(Quantiles.Of(_ => 9), 99);
        Assert.Equal(90, score.Wis, 1e-12);
        Assert.Equal(Math.Log(10), score.OnLogScale().Wis, 1e-12);
    }

    [Fact]
    public void Relative_scores_pair_forecasts_and_weigh_regions_alike()
    {
        static Score Miss(string region, int day, double by) => new(region, Outbreaks.Start.AddDays(day), Quantiles.Of(_ => by), 0);
        var ours = new Scores([Miss("a", 0, 1), Miss("a", 1, 1), Miss("a", 2, 500), Miss("b", 0, 2000), Miss("c", 0, 0)]);
        var theirs = new Scores([Miss("a", 0, 30), Miss("a", 1, 2), Miss("b", 0, 1000), Miss("c", 0, 0)]);
        Assert.Equal(0.5, ours.RelativeWis(theirs), 1e-12);
    }

    [Fact]
    public void A_backtest_counts_the_periods_that_it_cannot_score()
    {
        var one = Forecaster.Of("one a day", (history, days) => Enumerable.Range(1, days).Select(day => history[^1] + day));
        var scores = Backtest.Run(one, Outbreaks.Of(1, 2, 5, 4, 8, double.NaN, 9), [2], 0).Scores(Period.Day(2));
        Assert.Equal([(1, 3), (1, 4)], scores.Select(score => (score.Forecast.Median, score.Observed)));
        Assert.Equal(3, scores.Unscored);
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Check.Refused<ArgumentException>(() => Quantiles.Of(level => 1 - level), "level 0.025", "never fall");
        Check.Refused<ArgumentException>(() => Quantiles.Of(level => level - 0.5), "level 0.01 is -0.49");
        Check.Refused<ArgumentException>(() => Quantiles.Of([(0.1, 1), (0.5, 2)]), "levels are 0.1, 0.5", "pairs");
        Check.Refused<ArgumentException>(() => Three[0.9], "Choose one of: 0.25, 0.5, 0.75");
        Check.Refused<ArgumentException>(() => Three.Central(50), "between 0 and 1");
        Check.Refused<ArgumentException>(() => Scored(Three, -1), "0 or more");
        Check.Refused<ArgumentException>(() => new Scores([Scored(Three, 1), Scored(Three, 2)]), "2 scores for 'RS'");
    }

    private static Score Scored(Quantiles forecast, double observed) => new("RS", Outbreaks.Start, forecast, observed);
}
