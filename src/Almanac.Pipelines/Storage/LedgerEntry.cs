namespace Almanac.Pipelines.Storage;

internal enum RunStatus
{
    Running,

    /// <summary>Published, with every model and source in order.</summary>
    Done,

    /// <summary>Published, but a model failed on the newest data or a source could not be reached.</summary>
    Degraded,

    /// <summary>Nothing was new, so the last published run still stands.</summary>
    Unchanged,

    Failed,

    /// <summary>Stopped or killed before it could publish.</summary>
    Interrupted,
}

/// <summary>One attempt to run a pipeline. <paramref name="Published"/> is the run that holds its results.</summary>
internal sealed record LedgerEntry(
    string Pipeline, DateTimeOffset Started, RunStatus Status, double? Seconds = null, DateOnly? Origin = null, string? Published = null, string? Message = null)
{
    /// <summary>The statuses of attempts that came to their own end.</summary>
    public static IReadOnlyList<RunStatus> Finished { get; } = [RunStatus.Done, RunStatus.Unchanged, RunStatus.Degraded, RunStatus.Failed];

    /// <summary>The event names of the warnings that stood when it ended.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The newest runs, at its start, of the pipelines that it runs after.</summary>
    public string? Follows { get; init; }
}
