using System.Data.Common;
using Almanac.Pipelines.Definition;
using Almanac.Pipelines.External;
using Almanac.Pipelines.Storage;
using Microsoft.Extensions.Logging;

namespace Almanac.Pipelines.Running;

/// <summary>Runs a pipeline once, never beside another run of it, and records the attempt in the ledger and the log.</summary>
internal sealed class PipelineRunner(ILogger logger, TimeProvider clock)
{
    /// <summary>A failure is logged and then thrown: <see cref="PipelineException"/> if the pipeline does not fit its data.</summary>
    public async Task<RunOutcome> RunAsync(Pipeline pipeline, RunOptions options, CancellationToken cancellation)
    {
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["pipeline"] = pipeline.Name });
        try
        {
            using var held = await PipelineLock.AcquireAsync(options.Home, pipeline.Name, logger.Waiting, cancellation);
            return await RecordedAsync(pipeline, options, cancellation);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            logger.Interrupted();
            throw;
        }
        catch (Exception error)
        {
            logger.Failed(Failures.Describe(error), Failures.IsDefect(error) ? error : null);
            throw;
        }
    }

    private async Task<RunOutcome> RecordedAsync(Pipeline pipeline, RunOptions options, CancellationToken cancellation)
    {
        var archive = new RunArchive(options.Home, pipeline.Name);
        var entry = new LedgerEntry(pipeline.Name, clock.GetUtcNow(), RunStatus.Running);
        var id = archive.NewId(entry.Started);
        using var scope = logger.BeginScope(new Dictionary<string, object> { ["run"] = id });
        using var ledger = Ledger.Open(options.Home);
        var attempt = ledger.Begin(pipeline.Name, entry.Started);
        var log = new RunLog(logger, clock);
        logger.Started();
        RunOutcome outcome;
        try
        {
            outcome = await new Run(ExternalFiles.Load(pipeline, clock), options, archive, id, log, clock).ExecuteAsync(cancellation);
        }
        catch (Exception error)
        {
            var stopped = cancellation.IsCancellationRequested;
            TryFinish(ledger, attempt, entry with { Status = stopped ? RunStatus.Interrupted : RunStatus.Failed, Seconds = log.Elapsed, Message = stopped ? null : Failures.Describe(error) });
            throw;
        }

        ledger.Finish(attempt, entry with { Status = outcome.Status, Seconds = log.Elapsed, Origin = outcome.Manifest.Origin, Published = outcome.Manifest.Run });
        if (outcome.Report is null)
        {
            logger.Unchanged(outcome.Manifest.Run);
        }
        else
        {
            logger.Published(log.Elapsed);
        }

        if (options.Out is not null)
        {
            archive.CopyTo(outcome.Manifest.Run, options.Out);
        }

        return outcome;
    }

    // What failed the run, such as a full disk, may fail the ledger too. The first cause is the one to report, and the next run closes the entry.
    private static void TryFinish(Ledger ledger, long attempt, LedgerEntry entry)
    {
        try
        {
            ledger.Finish(attempt, entry);
        }
        catch (DbException)
        {
        }
    }
}
