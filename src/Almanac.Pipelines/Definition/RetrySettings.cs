using System.ComponentModel.DataAnnotations;
using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>How the worker tries again after a run fails, times out or cannot reach a source.</summary>
internal sealed record RetrySettings : IChecked
{
    private const int Most = 20;
    private static readonly TimeSpan LongestDelay = TimeSpan.FromHours(6);

    /// <summary>How many more attempts follow the first. Default: 3.</summary>
    [Range(0, Most)]
    public int Count { get; init; } = 3;

    /// <summary>The wait before the first retry. It doubles for each further one, up to 6h. Default: 1min.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromMinutes(1);

    [Form]
    public static RetrySettings Of(int count) => new() { Count = count };

    /// <param name="retry">Counted from 1.</param>
    public TimeSpan DelayBefore(int retry) =>
        TimeSpan.FromSeconds(Math.Min(Delay.TotalSeconds * Math.Pow(2, retry - 1), Math.Max(Delay.TotalSeconds, LongestDelay.TotalSeconds)));

    IEnumerable<SettingProblem> IChecked.Check() => Count is < 0 or > Most ? [new("", $"{Count} retries are not possible; write 0 to {Most}")] : [];
}
