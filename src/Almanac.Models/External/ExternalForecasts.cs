using System.Security.Cryptography;
using System.Text;
using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Models.External;

/// <summary>One row of a file of forecasts. <c>Origin</c> is null where a publication lag dates it, and <c>Sd</c> is 0 for a point forecast.</summary>
internal sealed record ExternalForecast(DateOnly? Origin, string Unit, Period Period, double Value, double Sd = 0);

/// <summary>A file of forecasts, in memory.</summary>
internal sealed class ExternalForecasts : IOutsideData
{
    private readonly List<(DateOnly Date, string Digest)> digests = [];

    public ExternalForecasts(IEnumerable<ExternalForecast> rows)
    {
        Rows = [.. rows.OrderBy(EarliestDate).ThenBy(row => row.Unit, StringComparer.Ordinal).ThenBy(row => row.Period.End)];
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var date in Rows.GroupBy(EarliestDate))
        {
            var lines = date.Select(row => FormattableString.Invariant($"{row.Origin:O}|{row.Unit}|{row.Period}|{row.Value:R}|{row.Sd:R}\n"));
            hash.AppendData(Encoding.UTF8.GetBytes(string.Concat(lines)));
            digests.Add((date.Key, Convert.ToHexStringLower(hash.GetCurrentHash())));
        }
    }

    public IReadOnlyList<ExternalForecast> Rows { get; }

    public string Digest(DateOnly origin) => digests.FindLast(entry => entry.Date <= origin).Digest ?? "";

    private static DateOnly EarliestDate(ExternalForecast row) => row.Origin ?? row.Period.End;
}
