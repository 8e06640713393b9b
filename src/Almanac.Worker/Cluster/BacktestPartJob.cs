using System.Text.Json;
using Almanac.Evaluation.Backtests;
using Almanac.Pipelines;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Running;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Almanac.Worker.Hosting;
using Almanac.Worker.Scheduling;
using Microsoft.Extensions.Logging;
using Quartz;

namespace Almanac.Worker.Cluster;

/// <summary>One of <paramref name="Parts"/> equal shares of a layer, counted from 0.</summary>
internal sealed record BacktestPart(SharedLayer Layer, int Part, int Parts);

/// <summary>Estimates a part of another node's backtest into the shared cache. Quartz stores this type's name, so it must keep it.</summary>
internal sealed class BacktestPartJob(Installation installation, Catalogue catalogue, ILogger logger) : IJob
{
    public const string Order = "order";

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var (layer, part, parts) = JsonSerializer.Deserialize<BacktestPart>((string)context.MergedJobDataMap[Order]!)!;
        var log = new RunLog(logger, installation.Clock, layer.Pipeline);
        log.Begin(layer.Run);
        await log.StepAsync("backtest", async () =>
        {
            try
            {
                log.PartStarted(part + 1, parts);
                var backtester = await BacktesterOfAsync(layer, cancellationToken);
                backtester.RunPart(layer.Depth, part, parts);
                log.PartFinished(part + 1, parts, backtester.Estimated);
                return true;
            }
            catch (Exception error) when (!cancellationToken.IsCancellationRequested)
            {
                log.PartFailed(part + 1, Failures.Describe(error));
                return false;
            }
        });
    }

    private async Task<Backtester> BacktesterOfAsync(SharedLayer layer, CancellationToken cancellation)
    {
        catalogue.Refresh(retryRejected: false);
        if (layer.Build != Product.Build || catalogue.Find(layer.Pipeline) is not { } pipeline || pipeline.Sha256 != layer.PipelineSha256)
        {
            throw new InputException("this node has another version of Almanac or of the pipeline");
        }

        var plan = await layer.Inputs.PlanAsync(ExternalFiles.Load(pipeline, installation.Clock), installation.Home);
        return new Backtester(plan, new FitCache(installation.Home.Cache(pipeline.Name)), installation.Settings.Threads, cancellation);
    }
}
