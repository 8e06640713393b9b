using Almanac.Reports.Text;
using Serilog.Events;
using Serilog.Formatting;

namespace Almanac.Worker.Logging;

/// <summary>A short line for a person at a terminal.</summary>
internal sealed class TextLines : ITextFormatter
{
    public void Format(LogEvent logEvent, TextWriter output)
    {
        var pipeline = LogText.Value(logEvent, "pipeline") is { } name ? $"{name}: " : "";
        var level = logEvent.Level == LogEventLevel.Warning ? "Warning: " : "";
        foreach (var line in LogText.Message(logEvent).Split('\n'))
        {
            output.WriteLine(PlainText.OneLine($"{logEvent.Timestamp:HH:mm:ss} {pipeline}{level}{line}"));
        }

        if (LogText.Exception(logEvent) is { } exception)
        {
            output.WriteLine(exception);
        }
    }
}
