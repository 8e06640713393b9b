namespace Almanac.Series;

/// <summary>A user's mistake. The message names the place and the cure, and is shown without a stack trace.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
