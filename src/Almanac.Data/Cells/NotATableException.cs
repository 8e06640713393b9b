using Almanac.Series;

namespace Almanac.Data.Cells;

/// <summary>
/// The cause of an <see cref="InputException"/> about a file or sheet that holds no series at all, such as a page of notes.
/// Beside a real table it can be passed over, which a damaged table cannot.
/// </summary>
internal sealed class NotATableException : Exception
{
    public static InputException For(string title, string why) => new($"{title}: {why}", new NotATableException());

    public static bool Caused(InputException problem) => problem.InnerException is NotATableException;
}
