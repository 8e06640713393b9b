using Almanac.Pipelines;
using Serilog.Events;
using Serilog.Parsing;

namespace Almanac.Worker.Logging;

/// <summary>What both log formats read from an event.</summary>
internal static class LogText
{
    /// <summary>The name of every event that a library logs.</summary>
    public const string Foreign = "other";

    /// <summary>The message without secrets, and without the quotes that Serilog puts round text.</summary>
    public static string Message(LogEvent entry) => Secrets.Mask(string.Concat(entry.MessageTemplate.Tokens.Select(token =>
        token is PropertyToken { PropertyName: var name } ? $"{Value(entry, name)}" : ((TextToken)token).Text)));

    public static object? Value(LogEvent entry, string name) => entry.Properties.GetValueOrDefault(name) is var value && value is ScalarValue scalar ? scalar.Value : value;

    public static bool IsOwn(LogEvent entry) => Value(entry, "SourceContext") is Logs.Own;

    public static string EventName(LogEvent entry) =>
        IsOwn(entry) && Value(entry, "EventId") is StructureValue id && id.Properties.FirstOrDefault(part => part.Name == "Name")?.Value is ScalarValue { Value: string name }
            ? name
            : Foreign;

    /// <summary>A defect of Almanac's needs its stack trace. What a library met, such as a database that is down, needs only its cause.</summary>
    public static string? Exception(LogEvent entry) =>
        entry.Exception is { } error ? Secrets.Mask(IsOwn(entry) ? error.ToString() : error.GetBaseException().Message) : null;
}
