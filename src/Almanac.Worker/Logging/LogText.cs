using Serilog.Events;
using Serilog.Parsing;

namespace Almanac.Worker.Logging;

/// <summary>What both log formats read from an event.</summary>
internal static class LogText
{
    /// <summary>The message without the quotes that Serilog puts round text.</summary>
    public static string Message(LogEvent entry) => string.Concat(entry.MessageTemplate.Tokens.Select(token =>
        token is PropertyToken { PropertyName: var name } ? $"{Value(entry, name)}" : ((TextToken)token).Text));

    public static object? Value(LogEvent entry, string name) => entry.Properties.GetValueOrDefault(name) is var value && value is ScalarValue scalar ? scalar.Value : value;

    public static string? EventName(LogEvent entry) =>
        ((entry.Properties.GetValueOrDefault("EventId") as StructureValue)?.Properties.FirstOrDefault(part => part.Name == "Name")?.Value as ScalarValue)?.Value as string;
}
