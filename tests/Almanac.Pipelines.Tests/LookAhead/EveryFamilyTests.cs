using System.Text.Json;
using Almanac.Evaluation.Backtests;
using Almanac.Models.Results;
using Almanac.Pipelines.Binding;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Series.Vintages;
using Almanac.Testing;
using CsCheck;

namespace Almanac.Pipelines.Tests.LookAhead;

/// <summary>
/// Properties that every model family must have. The families are found by reflection, so a new one fails here until
/// <c>Models/TYPE.yaml</c> gives examples of it.
/// </summary>
public class EveryFamilyTests
{
    // Eight month ends that cross a new year, and with it a warm-start chain.
    private static readonly DateOnly[] Days = [.. Enumerable.Range(0, 8).Select(month => (Period.Month(2016, 9) + month).End)];

    public static TheoryData<string> Families => [.. Shape.Families.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void Later_vintages_never_change_a_forecast(string family) => Gen.Select(Gen.Int[1, 1000], Gen.Int[3, 6], Gen.Int[1, 27]).ForAll(
        2,
        (seed, cut, delay) =>
        {
            var world = new SyntheticWorld(seed);
            var known = Days[..(cut + 1)].ToDictionary(day => day, day => world.Vintage(day));
            var rewritten = new Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>>(known);
            foreach (var day in Days[(cut + 1)..].Append(Days[cut].AddDays(delay)))
            {
                rewritten[day] = world.Vintage(day, history: 1);
            }

            BacktestResult then = Run(family, known), now = Run(family, rewritten);
            AssertEveryModelForecasts(then);
            Assert.Equal(Spell(then.Past), Spell(now.Past.Where(run => run.Origin <= Days[cut])));
            Assert.NotEqual(Spell(then.Current, withOrigin: false), Spell(now.Current, withOrigin: false));
        });

    [Theory]
    [MemberData(nameof(Families))]
    public void Results_depend_on_neither_threads_nor_cache(string family)
    {
        using var scratch = new Scratch();
        var world = new SyntheticWorld(7);
        var vintages = Days.ToDictionary(day => day, day => world.Vintage(day));
        var cold = Run(family, vintages);
        Run(family, vintages.SkipLast(2).ToDictionary(), new FitCache(scratch.Folder), threads: 3);
        foreach (var cached in new[] { Run(family, vintages, new FitCache(scratch.Folder), threads: 3), Run(family, vintages, new FitCache(scratch.Folder)) })
        {
            Assert.Equal(Spell([.. cold.Past, .. cold.Current]), Spell([.. cached.Past, .. cached.Current]));
            Assert.Equal(JsonSerializer.Serialize(cold.NewsPath, ResultJson.Options), JsonSerializer.Serialize(cached.NewsPath, ResultJson.Options));
        }

        AssertNewsAddsUp(cold);
    }

    private static void AssertEveryModelForecasts(BacktestResult results)
    {
        Assert.All(results.Past, run => Assert.True(
            run.Result.Fits.All(fit => fit.Status != FitStatus.Failed), $"{run.Model} at {run.Origin:O}: {string.Join("; ", run.Result.Fits.Select(fit => fit.Message))}"));
        Assert.All(results.Current, run => Assert.True(run.Result.Forecasts.Count > 0, $"{run.Model}: {string.Join("; ", run.Result.Fits.Select(fit => fit.Message))}"));
    }

    private static void AssertNewsAddsUp(BacktestResult results)
    {
        foreach (var step in results.NewsPath)
        {
            foreach (var items in step.Items.GroupBy(item => (item.Variable, item.Unit, item.Period)))
            {
                double MeanAt(DateOnly origin) =>
                    results.Past.Single(run => run.Model == step.Model && run.Origin == origin).Result.Find(items.Key.Variable, items.Key.Unit)!.At(items.Key.Period)!.Mean;
                Assert.Equal(MeanAt(step.Origin) - MeanAt(step.Since), items.Sum(item => item.Impact), 1e-7);
            }
        }
    }

    private static BacktestResult Run(string family, Dictionary<DateOnly, IReadOnlyDictionary<string, Panel>> vintages, IFitCache? cache = null, int threads = 1)
    {
        var file = Path.Combine(Folders.Root, "tests", "Almanac.Pipelines.Tests", "LookAhead", "Models", $"{family}.yaml");
        Assert.True(File.Exists(file), $"Give a few models of type '{family}' in {file}.");
        var (pipeline, problems) = PipelineReader.Parse(
            $$"""
            name: synthetic
            sources: { data: { path: unused.csv } }
            horizon: 2
            backtest: { every: month }
            scoring: { outturn: latest }
            models:
            {{string.Join('\n', File.ReadLines(file).Select(line => "  " + line))}}
            """,
            file,
            _ => null);
        Assert.Empty(problems);
        Assert.Contains(pipeline!.Settings.Models.Values, model => model.GetType() == Shape.Families[family]);
        pipeline = ExternalFiles.Load(pipeline, TimeProvider.System);
        var plan = Planner.Plan(pipeline, new Dictionary<string, ISourceHistory> { ["data"] = new MemoryHistory(vintages) }, new RunOptions(new Home("unused")), []);
        var backtester = new Backtester(plan, cache, threads, TestContext.Current.CancellationToken);
        var results = backtester.Run();
        Assert.Empty(backtester.Warnings);
        return results;
    }

    // Every number in full; only the timings are left out.
    private static string[] Spell(IEnumerable<ModelRun> runs, bool withOrigin = true) =>
    [
        .. runs.Select(run => $"{run.Model} {(withOrigin ? run.Origin : null):O} " + JsonSerializer.Serialize(
            run.Result with { Fits = [.. run.Result.Fits.Select(fit => fit with { Seconds = null })] }, ResultJson.Options)),
    ];
}
