using Almanac.Pipelines.Storage;

namespace Almanac.Pipelines.Running;

/// <summary>The flags of <c>almanac run</c>.</summary>
internal sealed record RunOptions(Home Home)
{
    /// <summary>A folder to copy the run's files to as well.</summary>
    public string? Out { get; init; }

    public bool Csv { get; init; }

    /// <summary>Nothing published later is used, outturns included.</summary>
    public DateOnly? AsOf { get; init; }

    public DateOnly? From { get; init; }

    public DateOnly? To { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public bool Offline { get; init; }

    /// <summary>Take in the vintages that fail their checks.</summary>
    public bool AcceptSetAside { get; init; }

    /// <summary>Publish even if nothing is new.</summary>
    public bool Force { get; init; }

    /// <summary>For a pipeline that sets no timeout.</summary>
    public TimeSpan? DefaultTimeout { get; init; }

    /// <summary>Set on a cluster's nodes.</summary>
    public IBacktestSharing? Sharing { get; init; }
}
