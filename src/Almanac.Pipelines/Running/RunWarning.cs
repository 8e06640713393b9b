namespace Almanac.Pipelines.Running;

/// <summary>Something that a forecaster should know, for the log and the report.</summary>
/// <param name="Event">The log event's name.</param>
/// <param name="Message">A plain sentence.</param>
internal sealed record RunWarning(string Event, string Message);
