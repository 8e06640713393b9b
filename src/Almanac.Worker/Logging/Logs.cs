using Serilog;
using Serilog.Events;
using Serilog.Formatting;

namespace Almanac.Worker.Logging;

internal enum LogFormat
{
    /// <summary>Text on a terminal, otherwise JSON.</summary>
    Auto,
    Text,
    Json,
}

/// <summary>Sets up Serilog to write to standard error.</summary>
internal static class Logs
{
    public static Serilog.Core.Logger Create(LogFormat format)
    {
        var json = format == LogFormat.Json || (format == LogFormat.Auto && Console.IsErrorRedirected);
        return new LoggerConfiguration()
            .MinimumLevel.Is(json ? LogEventLevel.Debug : LogEventLevel.Information)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .MinimumLevel.Override("Quartz", LogEventLevel.Warning)
            .WriteTo.Console(json ? (ITextFormatter)new JsonLines() : new TextLines(), standardErrorFromLevel: LogEventLevel.Verbose)
            .CreateLogger();
    }
}
