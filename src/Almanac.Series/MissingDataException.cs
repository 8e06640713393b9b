namespace Almanac.Series;

/// <summary>Too little was published by an origin. The fit is skipped with this message, and is not a failure.</summary>
internal sealed class MissingDataException(string message) : Exception(message);
