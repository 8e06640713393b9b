using Almanac.Evaluation.Backtests;
using Almanac.Evaluation.Scores;
using Almanac.Evaluation.Significance;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Vintages;
using MathNet.Numerics.Distributions;

namespace Almanac.Evaluation.Tests.Significance;

/// <summary>How often each test rejects at 5%. The target is an AR(1) with coefficient 0.8, and half of each shock's variance is common to all units.</summary>
public sealed class SizeTests(ITestOutputHelper output)
{
    private const double Persistence = 0.8;

    [Theory]
    [InlineData(40, 1, 1)]
    [InlineData(120, 4, 1)]
    [InlineData(40, 1, 4)]
    public void A_true_null_is_rejected_about_one_time_in_twenty(int periods, int horizon, int units)
    {
        var rates = Rates(1000, new Random(periods + units), periods, horizon, units, sample => new()
        {
            ["Diebold-Mariano"] = AccuracyTests.DieboldMariano(Pairs(sample.Noisy(0.5), sample.Noisy(0.5)))?.PValue,
            ["Clark-West"] = AccuracyTests.ClarkWest(Pairs(sample.Noisy(0.5), sample.Ideal))?.PValue,
            ["bias"] = AccuracyTests.Bias(sample.Ideal)?.PValue,
            ["Mincer-Zarnowitz"] = AccuracyTests.MincerZarnowitz(sample.Ideal)?.PValue,
            ["Pesaran-Timmermann"] = AccuracyTests.PesaranTimmermann(sample.Blind())?.PValue,
            ["PIT"] = CalibrationTests.PitUniformity(sample.Ideal)?.PValue,
            ["coverage 50"] = CalibrationTests.Coverage(sample.Ideal, one => one.Inside50, 0.5)?.PValue,
            ["coverage 90"] = CalibrationTests.Coverage(sample.Ideal, one => one.Inside90, 0.9)?.PValue,
            ["confidence set"] = ConfidenceSet(sample.Noisy(0.5), sample.Noisy(0.5), sample.Noisy(0.5)).Min(),
        });

        Assert.All(rates, rate => Assert.InRange(rate.Value, 0.01, 0.09));
    }

    [Fact]
    public void A_false_null_is_mostly_rejected()
    {
        var rates = Rates(100, new Random(1), periods: 120, horizon: 1, units: 1, sample => new()
        {
            ["Diebold-Mariano"] = AccuracyTests.DieboldMariano(Pairs(sample.Noisy(1), sample.Ideal))?.PValue,
            ["Clark-West"] = AccuracyTests.ClarkWest(Pairs(sample.Ideal, sample.Noisy(0.5)))?.PValue,
            ["Mincer-Zarnowitz"] = AccuracyTests.MincerZarnowitz(sample.Noisy(1))?.PValue,
            ["Pesaran-Timmermann"] = AccuracyTests.PesaranTimmermann(sample.Ideal)?.PValue,
            ["PIT"] = CalibrationTests.PitUniformity(sample.Noisy(1.2))?.PValue,
            ["coverage 90"] = CalibrationTests.Coverage(sample.Noisy(1), one => one.Inside90, 0.9)?.PValue,
            ["confidence set"] = ConfidenceSet(sample.Noisy(1), sample.Ideal, sample.Ideal)[0],
        });

        Assert.All(rates, rate => Assert.InRange(rate.Value, 0.65, 1));
    }

    private static List<Pair> Pairs(List<ScoredForecast> own, List<ScoredForecast> rival) => [.. own.Zip(rival, (one, other) => new Pair(one, other))];

    private static double[] ConfidenceSet(params List<ScoredForecast>[] models) =>
        ModelConfidenceSet.PValues([.. models.Select(model => PeriodMeans.Of(model, one => one, one => one.Error * one.Error))])!;

    private Dictionary<string, double> Rates(
        int replications, Random random, int periods, int horizon, int units, Func<Sample, Dictionary<string, double?>> tests)
    {
        var rates = Enumerable.Range(0, replications).SelectMany(_ => tests(new Sample(random, periods, horizon, units)))
            .GroupBy(test => test.Key).ToDictionary(test => test.Key, test => test.Average(one => one.Value < 0.05 ? 1.0 : 0));
        output.WriteLine(string.Join("; ", rates.Select(rate => $"{rate.Key} {rate.Value:P1}")));
        return rates;
    }

    private sealed class Sample
    {
        private readonly Random random;
        private readonly int periods;
        private readonly int horizon;
        private readonly double[][] y;
        private readonly EvaluationInput input;
        private readonly Panel panel;

        public Sample(Random random, int periods, int horizon, int units)
        {
            (this.random, this.periods, this.horizon) = (random, periods, horizon);
            var common = Draws(periods + horizon);
            y = [.. Enumerable.Range(0, units).Select(_ =>
            {
                var level = Normal.Sample(random, 0, 1 / 0.6);
                return common.Select(shock => level = (Persistence * level) + ((shock + Normal.Sample(random, 0, 1)) / Math.Sqrt(2))).ToArray();
            })];
            input = Trial.Of(y).Input(new() { Outturn = OutturnRule.Latest });
            panel = input.Timeline.At(input.AsOf).Get("y").Panel;
            Ideal = Noisy(0);
        }

        /// <summary>The true conditional density.</summary>
        public List<ScoredForecast> Ideal { get; }

        /// <summary>The ideal forecast, moved by noise that lasts as long as the horizon.</summary>
        public List<ScoredForecast> Noisy(double noise) => Forecasts(Math.Pow(Persistence, horizon), noise);

        /// <summary>Calls directions at random.</summary>
        public List<ScoredForecast> Blind() => Forecasts(1, 1);

        private double[] Draws(int count) => [.. Normal.Samples(random, 0, 1).Take(count)];

        private List<ScoredForecast> Forecasts(double slope, double noise) => [.. panel.Units.SelectMany((unit, number) =>
        {
            var draws = Draws(periods + horizon);
            var sd = Math.Sqrt((1 - Math.Pow(Persistence, 2 * horizon)) / (1 - (Persistence * Persistence)));
            return Enumerable.Range(0, periods).Select(t =>
            {
                var mean = (slope * y[number][t]) + (noise * sd * draws[t..(t + horizon)].Sum() / Math.Sqrt(horizon));
                var path = new ForecastPath("y", unit, Trial.Time(t + horizon), [Predictive.Normal(mean, sd)]) { FirstHorizon = horizon };
                return new ScoredForecast(
                    new(new ModelRun("m", Trial.Time(t).End, Information.Pseudo, Nothing), path, panel[unit], input.Outturns.HistoryOf("y"), input.AsOf), 0);
            });
        })];

        private static ModelResult Nothing { get; } = new();
    }
}
