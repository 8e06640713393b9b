using Almanac.Pipelines;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Json;

namespace Almanac.Worker.Logging;

/// <summary>One JSON object a line: the same eight fields on each, null where they do not apply, and then the event's own.</summary>
internal sealed class JsonLines : ITextFormatter
{
    private static readonly string[] Always = ["pipeline", "run", "step", "duration"];
    private static readonly string[] LeftOut = [.. Always, "EventId", "SourceContext", "warning", "reason"];

    private readonly JsonValueFormatter values = new(typeTagName: null);

    public void Format(LogEvent logEvent, TextWriter output)
    {
        output.Write($"{{\"time\":\"{logEvent.Timestamp.UtcDateTime:O}\",\"level\":\"{logEvent.Level.ToString().ToLowerInvariant()}\"");
        Write("event", LogText.EventName(logEvent));
        Write("message", LogText.Message(logEvent));
        foreach (var name in Always)
        {
            Write(name, LogText.Value(logEvent, name));
        }

        foreach (var name in LogText.IsOwn(logEvent) ? logEvent.Properties.Keys.Except(LeftOut) : [])
        {
            Write(name, LogText.Value(logEvent, name) is var value && value is string text ? Secrets.Mask(text) : value);
        }

        if (LogText.Exception(logEvent) is { } exception)
        {
            Write("exception", exception);
        }

        output.WriteLine('}');

        void Write(string name, object? value)
        {
            output.Write(',');
            JsonValueFormatter.WriteQuotedJsonString(name, output);
            output.Write(':');
            values.Format(new ScalarValue(value), output);
        }
    }
}
