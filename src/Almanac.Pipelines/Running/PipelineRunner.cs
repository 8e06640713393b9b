using System.Diagnostics;
using Almanac.Data;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Storage;
using Almanac.Series;
using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>Runs a pipeline once, never beside another run of it, and records the attempt in the ledger and the log.</summary>
internal sealed class PipelineRunner(ILogger logger, TimeProvider clock)
{
    /// <summary>A failure is logged and then thrown: <see cref="PipelineException"/> if the pipeline does not fit its data.</summary>
    public async Task<RunOutcome> RunAsync(Pipeline pipeline, RunOptions options, CancellationToken cancellation)
    {
        var log = new RunLog(logger, clock, pipeline.Name);
        using var trace = RunLog.Traces.StartActivity("run")?.SetTag("pipeline", pipeline.Name);
        try
        {
            using var held = await PipelineLock.AcquireAsync(options.Home, pipeline.Name, log.Waiting, cancellation);
            return await RecordedAsync(pipeline, options, held.Ledger, log, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            log.Interrupted();
            throw;
        }
        catch (Exception error)
        {
            trace?.SetStatus(ActivityStatusCode.Error, Failures.Describe(error));
            log.Failed(Failures.Describe(error), Failures.IsDefect(error) ? error : null);
            throw;
        }
        finally
        {
            trace?.SetTag("run", log.Run);
        }
    }

    private async Task<RunOutcome> RecordedAsync(Pipeline pipeline, RunOptions options, Ledger ledger, RunLog log, CancellationToken cancellation)
    {
        var archive = new RunArchive(options.Home, pipeline.Name);
        var entry = new LedgerEntry(pipeline.Name, clock.GetUtcNow(), RunStatus.Running) { Follows = Upstream.Of(options.Home, pipeline) };
        log.Begin(archive.NewId(entry.Started));
        var housekeeping = new Housekeeping(pipeline.Settings.Retention, archive, log, entry.Started);
        housekeeping.PruneRuns(); // First of all, as it may be what makes room on a full disk.
        var attempt = ledger.Begin(entry);
        var cache = new FitCache(options.Home.Cache(pipeline.Name));
        RunOutcome outcome;
        try
        {
            var run = new Run(ExternalFiles.Load(pipeline, clock), options, archive, cache, ledger, log, clock);
            outcome = await WithinAsync(pipeline.Settings.Timeout ?? options.DefaultTimeout, run.ExecuteAsync, cancellation);
        }
        catch (Exception error)
        {
            var stopped = error is OperationCanceledException && cancellation.IsCancellationRequested;
            entry = stopped ? entry with { Status = RunStatus.Interrupted } : entry with { Status = RunStatus.Failed, Message = Failures.Describe(error) };
            housekeeping.Try(archive.ClearStaging);
            housekeeping.Try(() => ledger.Finish(attempt, entry with { Seconds = log.Elapsed }));
            throw;
        }

        housekeeping.PruneRuns();

        // A run of only a part of the backtest does not show which fits are still wanted.
        if (outcome.Report is not null && (options.AsOf ?? options.From ?? options.To) is null)
        {
            housekeeping.PruneCache(cache);
        }

        entry = entry with { Status = outcome.Status, Origin = outcome.Manifest.Origin, Published = outcome.Manifest.Run, Warnings = Standing(outcome, log) };
        housekeeping.Try(() => ledger.Finish(attempt, entry with { Seconds = log.Elapsed }));
        Announce(outcome, log);
        if (options.Out is not null)
        {
            archive.CopyTo(outcome.Manifest.Run, options.Out);
        }

        return outcome;
    }

    private async Task<RunOutcome> WithinAsync(TimeSpan? timeout, Func<CancellationToken, Task<RunOutcome>> work, CancellationToken cancellation)
    {
        using var late = new CancellationTokenSource(timeout ?? Timeout.InfiniteTimeSpan, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, late.Token);
        try
        {
            return await work(either.Token);
        }
        catch (OperationCanceledException) when (late.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new InputException($"the run reached its timeout of {timeout!.Value.TotalSeconds:N0} s; the next one resumes from the finished fits, or give it a longer 'timeout'");
        }
    }

    // A run that finds nothing new checks only whether its sources are fresh, so the other warnings of the run that stands still hold.
    private static List<string> Standing(RunOutcome outcome, RunLog log) =>
    [
        .. outcome.Manifest.WarningEvents.Except([Ingestion.EventOf(SourceWarningKind.Stale), Ingestion.EventOf(SourceWarningKind.Unreachable)])
            .Union(log.Warnings.Select(warning => warning.Event)),
    ];

    private static void Announce(RunOutcome outcome, RunLog log)
    {
        if (outcome.Report is null)
        {
            log.Unchanged(outcome.Manifest.Run);
        }
        else
        {
            log.Published(log.Elapsed);
        }
    }
}
