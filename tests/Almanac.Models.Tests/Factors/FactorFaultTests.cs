using Almanac.Models.Factors;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Testing;

namespace Almanac.Models.Tests.Factors;

/// <summary>Inputs that have tripped up other factor-model programs.</summary>
public sealed class FactorFaultTests
{
    private static readonly Dictionary<string, TimeSeries> Data = FactorCases.Simulate(5, 6, 150, [0.7], 0.3).WithQuarterly();

    [Theory]
    [InlineData("missing", "odd has no values in the sample")]
    [InlineData("constant", "odd is constant")]
    [InlineData("short", "odd has only 3 of the 10 values needed")]
    [InlineData("copy", "s1 repeats odd")]
    public void A_useless_series_is_named_and_changes_nothing(string fault, string message)
    {
        var odd = Data["s1"].Map((period, value) => fault switch
        {
            "constant" => 0.1,
            "copy" => 3 - (2 * value),
            "short" when period < FactorCases.Start + 3 => value,
            _ => double.NaN,
        });

        var result = FactorCases.Plain.Run(Data.With("odd", odd).Context());

        Assert.Equal((FitStatus.Converged, $"left out: {message}"), (result.Fits[0].Status, result.Fits[0].Message));
        Assert.Contains($"left out: {message}", result.Warnings);
        Assert.Equal(FactorCases.Plain.Run(Data.Context()).Forecast(), result.Forecast(), 1e-3);
    }

    [Fact]
    public void A_missing_row_a_late_start_and_a_long_gap_after_one_value_are_no_obstacle()
    {
        var holed = Data.ToDictionary(one => one.Key, one => one.Key == "gdp"
            ? one.Value
            : one.Value.Map((period, value) => (period - FactorCases.Start, one.Key) switch
        {
            (70, _) or ( < 100, "s1") or ( > 0 and < 110, "s2") => double.NaN,
            _ => value,
        }));

        var result = (FactorCases.Plain with { Target = [] }).Detailed(holed.Context());

        Assert.Equal((FitStatus.Converged, null), (result.Fits[0].Status, result.Fits[0].Message));
        var whole = FactorCases.Plain.Run(Data.Context()).Forecasts[0].Steps[0];
        Assert.Equal(whole.Mean, result.Forecasts.Single(path => path.Variable == "gdp").Steps[0].Mean, whole.Sd / 2);
        Assert.All(result.Components.SelectMany(one => one.Filtered.Concat(one.Smoothed).Concat(one.Sd)), value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData("gdp")]
    [InlineData("s1")]
    public void A_block_of_one_series_works_beside_exactly_one_quarterly_series(string only)
    {
        var blocks = new Dictionary<string, FactorBlock> { ["global"] = new(), ["alone"] = new() { Series = [only], Factors = 2 } };

        var result = (FactorCases.Plain with { Blocks = blocks }).Detailed(Data.Context());

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.InRange(result.Fits[0].LogLikelihood!.Value - FactorCases.Plain.Run(Data.Context()).Fits[0].LogLikelihood!.Value, -1e-3, 10);
        Assert.Contains("'alone' has only 1 usable series, so its 2 factors become 1", result.Warnings);
    }

    [Theory]
    [InlineData(FactorMethod.Em)]
    [InlineData(FactorMethod.Ml)]
    public void The_likelihood_never_falls_and_a_fit_at_its_limit_is_not_converged(FactorMethod method)
    {
        var settings = FactorCases.Plain with { Method = method, Factors = 2, Ma = 1 };

        var fits = Enumerable.Range(1, 25).Select(limit => (settings with { Iterations = limit }).Run(Data.Context()).Fits[0]).ToList();

        Assert.Equal(Enumerable.Range(1, 25), fits.Select(fit => fit.Iterations!.Value));
        Assert.All(fits, fit => Assert.Equal(FitStatus.IterationLimit, fit.Status));
        Assert.All(fits.Zip(fits.Skip(1)), pair => Assert.True(pair.Second.LogLikelihood >= pair.First.LogLikelihood));
        Assert.Contains("limit of 25 E-steps", fits[^1].Message);
    }

    [Theory]
    [InlineData(FactorMethod.Em)]
    [InlineData(FactorMethod.Ml)]
    public void A_tolerance_of_zero_never_stops_early(FactorMethod method)
    {
        var fit = (FactorCases.Plain with { Method = method, Tolerance = 0, Iterations = 300 }).Run(Data.Context()).Fits[0];

        Assert.Equal((300, FitStatus.IterationLimit), (fit.Iterations, fit.Status));
    }

    // Stationary models of data that are not: a factor, or the own terms, with a root near, at or beyond 1.
    [Theory]
    [InlineData(0.999, 0)]
    [InlineData(1, 0)]
    [InlineData(1.02, 0)]
    [InlineData(0.5, 1)]
    [InlineData(1, 1)]
    public void A_root_at_or_near_one_gives_a_sound_fit(double root, double ownRoot)
    {
        var data = FactorCases.Simulate(4, 5, 150, [root], ownRoot);

        var result = (FactorCases.Plain with { Target = ["s1"], Order = 2 }).Detailed(data.Context());

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);

        // An explosive factor goes on growing at its rate, and the others stay near where they are.
        Assert.Equal(Math.Max(1, root) * data["s1"].Values[^1], result.Forecast(), 4 * result.Forecasts[0].Steps[0].Sd);
        Assert.InRange(result.Forecasts[0].Steps[0].Sd, 0.5, 3);
        Assert.All(result.Parameters, parameter => Assert.True(double.IsFinite(parameter.Estimate + (parameter.StdError ?? 0))));
    }

    [Fact]
    public void A_variance_on_its_floor_is_reported()
    {
        var data = FactorCases.Simulate(6, 4, 150, [0.7]);
        var nearCopy = data["s1"].Map((period, value) => value + (1e-5 * Math.Sin(period.Index)));

        var result = new FactorSettings { Series = ["data.*"] }.Detailed(data.With("twin", nearCopy).Context());

        Assert.Equal(FitStatus.Converged, result.Fits[0].Status);
        Assert.Contains("the own variance of s1, twin rests on its floor", result.Fits[0].Message);
        Assert.Null(result.Parameter("variance.twin").StdError);
    }

    [Fact]
    public void A_short_unit_is_skipped_and_the_others_run()
    {
        Panel Units(TimeSeries series) =>
            new(series.Frequency, new Dictionary<string, TimeSeries> { ["long"] = series, ["short"] = series.Through(series.Start + 4) });
        var panels = Data.ToDictionary(one => one.Key, one => one.Key == "s5" ? new Panel(one.Value) : Units(one.Value));

        var result = FactorCases.Plain.Run(new(Snapshots.Of(panels)));

        Assert.Equal([FitStatus.Converged, FitStatus.Skipped], result.Fits.Select(fit => fit.Status));
        Assert.Contains("gdp has only 5 of the 10 values needed", result.Fits[1].Message);
        Assert.Equal(FactorCases.Plain.Run(Data.Context()).Forecast(), result.Forecasts.Single().Steps[0].Mean, 1e-9);
    }

    [Fact]
    public void A_model_too_large_for_memory_is_refused_with_a_cure()
    {
        var settings = new FactorSettings { Series = ["data.*"], Specific = new() { Ma = 1 } };

        var problem = Assert.Throws<InputException>(() => settings.Run(FactorCases.Simulate(1, 400, 400, [0.5]).Context()));

        Assert.Contains("fewer series with a lower frequency or a moving average", problem.Message);
    }

    [Fact]
    public void Settings_that_contradict_each_other_name_their_key()
    {
        var plain = new FactorSettings { Series = ["a", "diff(b, c)"] };
        var blocks = new Dictionary<string, FactorBlock> { ["some"] = new() { Series = ["b", "d"] } };
        (FactorSettings Settings, string[] Keys)[] cases =
        [
            (plain with { Target = ["b"] }, []),
            (plain with { Target = ["d"] }, ["target"]),
            (plain with { Blocks = blocks, Factors = 2 }, ["blocks.some.series", "factors"]),
            (plain with { Factors = 0 }, ["factors"]),
            (plain with { Drift = true }, ["drift"]),
            (plain with { Method = FactorMethod.TwoStep, Ma = 1, Starts = 2 }, ["method", "starts"]),
            (plain with { Factors = 2, Index = new() }, ["index"]),
            (plain with { LoadingLags = LoadingLags.For(new Dictionary<Formula, int> { ["z"] = 1 }) }, ["loading_lags"]),
        ];

        Assert.All(cases, one => Assert.Equal(one.Keys, one.Settings.Check().Select(problem => problem.Key)));
    }
}
