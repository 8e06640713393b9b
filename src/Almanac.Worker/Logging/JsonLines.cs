using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Json;

namespace Almanac.Worker.Logging;

/// <summary>One JSON object a line: time, level, event and message, then the event's own fields.</summary>
internal sealed class JsonLines : ITextFormatter
{
    private readonly JsonValueFormatter values = new(typeTagName: null);

    public void Format(LogEvent logEvent, TextWriter output)
    {
        output.Write($"{{\"time\":\"{logEvent.Timestamp.UtcDateTime:O}\",\"level\":\"{logEvent.Level.ToString().ToLowerInvariant()}\"");
        Write("event", new ScalarValue(LogText.EventName(logEvent) ?? "other"));
        Write("message", new ScalarValue(LogText.Message(logEvent)));
        foreach (var (name, value) in logEvent.Properties.Where(property => property.Key is not ("EventId" or "SourceContext" or "warning" or "reason")))
        {
            Write(name, value);
        }

        if (logEvent.Exception is not null)
        {
            Write("exception", new ScalarValue(logEvent.Exception.ToString()));
        }

        output.WriteLine('}');

        void Write(string name, LogEventPropertyValue value)
        {
            output.Write(',');
            JsonValueFormatter.WriteQuotedJsonString(name, output);
            output.Write(':');
            values.Format(value, output);
        }
    }
}
