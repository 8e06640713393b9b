using Almanac.Evaluation.Tables;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace Almanac.Pipelines.Tests;

public sealed class ShippedRankingTests
{
    [Theory]
    [InlineData("world-growth", "growth", "pooled")]
    [InlineData("us-nowcast", "gdp", "factor")]
    public async Task The_ranking_follows_from_the_backtest_and_the_method_beats_its_benchmark(string name, string variable, string method)
    {
        using var scratch = new Scratch();
        var pipeline = PipelineReader.Read(Path.Combine(Folders.Root, "pipelines", $"{name}.yaml"));
        var outcome = await new PipelineRunner(NullLogger.Instance, TimeProvider.System)
            .RunAsync(pipeline, new RunOptions(new Home(scratch.Folder)) { Offline = true }, TestContext.Current.CancellationToken);
        var tables = outcome.Report!.Tables;
        var ranking = tables.Ranking.Where(row => row.Variable == variable && row is { Window: "all", By: LeadKind.All }).ToList();

        var expected = tables.Backtest.Where(row => row.Variable == variable && row.Error is not null)
            .GroupBy(row => (row.Unit, row.Origin, row.Period)).Where(occasion => occasion.Count() == ranking.Count)
            .SelectMany(occasion => occasion).GroupBy(row => row.Model)
            .ToDictionary(model => model.Key, model => Math.Sqrt(model.Average(row => Math.Pow(row.Actual!.Value - row.Mean, 2))));

        Assert.All(ranking, row => Assert.Equal(expected[row.Model], row.Rmse!.Value, 1e-10));
        Assert.Equal(expected.Values.Order(), ranking.Select(row => expected[row.Model]));
        Assert.True(ranking[0].InConfidenceSet);
        Assert.InRange(ranking.Single(row => row.Model == method).RelativeRmse!.Value, 0.5, 0.99);
    }
}
