using System.ComponentModel.DataAnnotations;
using Almanac.Series;
using Serilog;
using Serilog.Core;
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

/// <summary>What is logged, and where.</summary>
internal sealed record LogSettings
{
    /// <summary>Of standard error. Default: text on a terminal, otherwise JSON.</summary>
    public LogFormat Format { get; init; }

    /// <summary>The least level that is written. Default: information for text, debug for JSON.</summary>
    public LogEventLevel? Level { get; init; }

    /// <summary>Also writes JSON lines to files of this name, with the date before its extension. Default: none.</summary>
    public string? File { get; init; }

    /// <summary>How many of those files are kept. Default: 31.</summary>
    [Range(1, 10_000)]
    public int KeepFiles { get; init; } = 31;
}

/// <summary>Sets up Serilog.</summary>
internal static class Logs
{
    /// <summary>The category of Almanac's own events. Libraries are heard only from warnings up.</summary>
    public const string Own = "Almanac";

    private const long FileBytes = 100 << 20;

    public static Logger Create(LogFormat format) => Create(new LogSettings { Format = format }, null, []);

    /// <param name="settings">What is logged, and where.</param>
    /// <param name="output">Takes the place of standard error.</param>
    /// <param name="listeners">Get every event, whatever the level.</param>
    public static Logger Create(LogSettings settings, ILogEventSink? output, IEnumerable<ILogEventSink> listeners)
    {
        var json = settings.Format == LogFormat.Json || (settings.Format == LogFormat.Auto && Console.IsErrorRedirected);
        var level = settings.Level ?? (json ? LogEventLevel.Debug : LogEventLevel.Information);
        var log = new LoggerConfiguration().MinimumLevel.Warning().MinimumLevel.Override(Own, LogEventLevel.Debug);
        _ = output is null
            ? log.WriteTo.Console(json ? (ITextFormatter)new JsonLines() : new TextLines(), level, standardErrorFromLevel: LogEventLevel.Verbose)
            : log.WriteTo.Sink(output, level);
        if (settings.File is not null)
        {
            AddFiles(log, settings.File, settings);
        }

        return listeners.Aggregate(log, (with, listener) => with.WriteTo.Sink(listener)).CreateLogger();
    }

    private static void AddFiles(LoggerConfiguration log, string file, LogSettings settings)
    {
        // Serilog would drop the events without a word.
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!).FullName;
            File.Create(Path.Combine(folder, $".{Guid.NewGuid():N}"), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"the log cannot be written to {file}: {error.Message} Choose another 'log.file'", error);
        }

        log.WriteTo.File(
            new JsonLines(), file, settings.Level ?? LogEventLevel.Debug, FileBytes,
            rollingInterval: RollingInterval.Day, rollOnFileSizeLimit: true, retainedFileCountLimit: settings.KeepFiles);
    }
}
