using Almanac.Models.Custom;

namespace Almanac.Models.Tests.Custom;

internal static class Matrices
{
    /// <summary>Rows between semicolons, entries between spaces.</summary>
    public static IReadOnlyList<IReadOnlyList<MatrixEntry>> Parse(string text) =>
        [.. text.Split(';').Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(MatrixEntry.Of).ToList())];
}
