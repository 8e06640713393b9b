using Almanac.Evaluation.Tables;
using Almanac.Models.Distributions;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Evaluation.Tests;

public sealed class EvaluatorTests
{
    private static readonly ScoringSettings Everything = new()
    {
        Benchmark = "a",
        TurningPoints = new() { After = 2 },
        Events = new Dictionary<string, EventSettings> { ["slump"] = new() { Below = 0, Periods = 2 } },
        Losses = new Dictionary<string, LossSettings> { ["wary"] = new() { Linex = 0.5, Downturn = new() { Weight = 3 }, Joint = true } },
    };

    [Fact]
    public void Tables_do_not_depend_on_the_thread_count_and_hold_only_finite_numbers() => Gen.Int.ForAll(12, seed =>
    {
        // Short, constant and gappy series, and perfect forecasts, are where a statistic divides by zero.
        var random = new Random(seed);
        var length = random.Next(2, 30);
        double[] Unit(Func<double> value) => [1, .. Enumerable.Range(0, length).Select(_ => value()), 1];
        double[][] y = [Unit(() => 1), Unit(() => random.Next(-1, 2)), Unit(() => random.Next(5) == 0 ? double.NaN : random.NextDouble())];
        var input = (Trial.Of(y) with { Horizon = 2 })
            .With("a", (_, _, _) => new PointPredictive(1))
            .With("b", (_, _, _) => random.Next(6) == 0 ? null : Predictive.StudentT(random.NextDouble(), 1, 5))
            .With("c", (_, _, _) => Predictive.Normal(1, 1e-9))
            .WithCurrent("b", (_, _, _) => Predictive.Normal(0, 1))
            .Input(Everything);

        var (one, four) = (Rows(Evaluator.Evaluate(input)), Rows(Evaluator.Evaluate(input with { Threads = 4 })));

        Assert.Equal(one, four);
        Assert.DoesNotContain(one, row => row.GetType().GetProperties().Any(column => column.GetValue(row) is double number && !double.IsFinite(number)));
    });

    [Fact]
    public void Plain_tables_lay_out_what_models_returned()
    {
        var trial = (Trial.Of([1, 2, 3]) with { Origins = [1, 2] })
            .With("m", (_, _, _) => Predictive.Normal(4, 1)).WithCurrent("m", (_, _, _) => Predictive.Normal(4, 1));
        var result = trial.Current[0].Result;
        result = result with
        {
            Fits = [new("", FitStatus.Converged)],
            Components = [new("trend", null, "", Trial.Time(0), [double.NaN, 2], [1, 2], [])],
            Responses = [new("", "y", "x", [1, 0.5, 0.25])],
            Scenarios = [new("flat", new("y", "", Trial.Time(3), [new PointPredictive(3)]))],
        };
        trial = trial with { Past = [.. trial.Past.Select(run => run with { Result = run.Result with { Fits = result.Fits } })] };
        var tables = (trial with { Current = [trial.Current[0] with { Result = result }] }).Evaluate();

        Assert.Equal((1, 12), (tables.Forecasts[0].Horizon, tables.Forecasts[0].MonthsAhead));
        Assert.Equal(4 - 1.6448536, tables.Forecasts[0].Q05!.Value, 1e-7);
        Assert.Equal([Trial.Time(1).End, Trial.Time(2).End], tables.Fits.Select(fit => fit.Origin));
        Assert.Equal([null, 2], tables.Components.Select(row => row.Filtered));
        Assert.Equal([1, 1.5, 1.75], tables.Multipliers.Select(row => row.Cumulative));
        Assert.Equal(("flat", 3, null), (tables.Scenarios[0].Scenario, tables.Scenarios[0].Mean, tables.Scenarios[0].Sd));
        Assert.Equal([3, null], tables.Backtest.Select(row => row.Actual));
    }

    [Fact]
    public void Settings_without_effect_are_warned_of()
    {
        var scoring = Everything with
        {
            Windows = new Dictionary<string, ScoreWindow> { ["fifties"] = new() { To = Period.Year(1959) } },
            Events = new Dictionary<string, EventSettings>(Everything.Events) { ["typo"] = new() { Variable = "yy", Below = 0 } },
        };
        var trial = Trial.Of([1, 2, 3, 4]).With("m", (_, _, _) => Predictive.Normal(0, 1));
        IReadOnlyList<string> Warnings(ScoringSettings settings) => Evaluator.Warnings(trial.Input(settings), trial.Evaluate(settings));

        Assert.Collection(
            Warnings(scoring),
            warning => Assert.Contains("window 'fifties' holds no scored forecast", warning),
            warning => Assert.Contains("benchmark 'a' made no scored forecast", warning),
            warning => Assert.Contains("Turning points need 2 periods", warning),
            warning => Assert.Contains("'slump' needs forecasts 2 periods ahead", warning),
            warning => Assert.Contains("did you mean 'y'?", warning));
        Assert.Contains("against release 2", Assert.Single(Warnings(new() { Outturn = new() { Release = 2 } })));
        Assert.Empty(Warnings(new()));
    }

    [Fact]
    public void Contradictory_settings_name_their_key()
    {
        Assert.Equal("windows.all", Assert.Single(new ScoringSettings { Windows = new Dictionary<string, ScoreWindow> { ["all"] = new() } }.Check()).Key);
        Assert.Single(new OutturnRule { Release = 2, After = CalendarSpan.Parse("1y") }.Check());
        Assert.Equal("miss", Assert.Single(new TurnCosts { Miss = 0 }.Check()).Key);
        Assert.Equal(["above", "within"], new EventSettings { Below = 0, Above = 1, Periods = 3, Within = 2 }.Check().Select(problem => problem.Key));
        Assert.Equal(["linex", "weight"], new LossSettings { Linex = 0, Weight = -1 }.Check().Select(problem => problem.Key));
    }

    [Fact]
    public void The_manual_describes_every_table_and_column()
    {
        var sections = File.ReadAllText(Path.Combine(Folders.Root, "docs", "outputs.md")).Split("\n### ");
        foreach (var table in typeof(RunTables).GetProperties())
        {
            var section = Assert.Single(sections, text => text.Split('\n')[0].Contains($"`{Series.Settings.Spelling.Of(table)}`"));
            Assert.All(
                table.PropertyType.GenericTypeArguments[0].GetProperties(),
                column => Assert.Contains($"`{Series.Settings.Spelling.Of(column)}`", section));
        }
    }

    private static List<object> Rows(RunTables tables) =>
        [.. typeof(RunTables).GetProperties().SelectMany(table => (IEnumerable<object>)table.GetValue(tables)!)];
}
