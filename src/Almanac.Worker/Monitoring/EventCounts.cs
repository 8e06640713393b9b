using System.Collections.Concurrent;
using Almanac.Worker.Logging;
using Serilog.Core;
using Serilog.Events;

namespace Almanac.Worker.Monitoring;

/// <summary>Counts this process's finished runs and its warnings and errors, by pipeline and event.</summary>
internal sealed class EventCounts : ILogEventSink
{
    private readonly ConcurrentDictionary<(string Pipeline, string Event), long> counts = new();

    public IReadOnlyDictionary<(string Pipeline, string Event), long> All => counts;

    public void Emit(LogEvent logEvent)
    {
        var name = LogText.EventName(logEvent);
        if (logEvent.Level >= LogEventLevel.Warning || name is "run_published" or "run_unchanged")
        {
            counts.AddOrUpdate(($"{LogText.Value(logEvent, "pipeline")}", name), 1, (_, count) => count + 1);
        }
    }
}
