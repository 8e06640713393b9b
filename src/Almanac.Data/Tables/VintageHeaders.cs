using System.Text.RegularExpressions;
using Almanac.Data.Settings;
using Almanac.Data.Text;
using Almanac.Series;

namespace Almanac.Data.Tables;

/// <summary>Recognises tables with a column a vintage: GDPC1_19911204 at ALFRED, ROUTPUT65Q4 at the Philadelphia Fed, or just a date.</summary>
internal static partial class VintageHeaders
{
    /// <summary>The table with each column's series and vintage, or null if its header is not of these kinds.</summary>
    public static Table? Apply(Table table, PeriodHints hints)
    {
        bool Most(Func<string, bool> test) => table.Values.Count(column => test(column.Name)) * 2 > table.Values.Count;
        Table With(SourceFormat format, Func<ValueColumn, ValueColumn?> date) => table with
        {
            Format = format,
            Values = table.Values.ConvertAll(column => date(column) ?? throw table.Sheet.Problem(
                table.Header.Row,
                    $"the column '{column.Name}' names no vintage, as the others do; rename it, list it in 'columns.ignore', or set 'format: wide'")),
        };

        if (table.Header.Row < 0 || !Most(name => name.Length > 3 && name.Any(char.IsAsciiDigit)))
        {
            return null;
        }

        if (Most(name => Alfred().IsMatch(name)))
        {
            return With(SourceFormat.Alfred, column => Alfred().Match(column.Name) is { Success: true } match
                && DateOnly.TryParseExact(match.Groups["date"].Value.Replace("-", ""), "yyyyMMdd", out var day)
                    ? column with { Name = match.Groups["series"].Value, Vintage = day }
                    : null);
        }

        if (Most(name => Philadelphia().IsMatch(name)))
        {
            return With(SourceFormat.PhiladelphiaFed, column => Philadelphia().Match(column.Name) is { Success: true } match
                ? Dated(table, column, match)
                : null);
        }

        if (table.Values.Count < 2 || !table.Values
            .TrueForAll(column => PeriodText.Parse(column.Name) is { Shape: not (PeriodShape.Year or PeriodShape.Fraction or PeriodShape.Serial) }))
        {
            return null;
        }

        var dates = PeriodColumn.Read(table.Values.ConvertAll(column => column.Name), hints with { Frequency = null }, (_, message) =>
            table.Sheet.Problem(table.Header.Row, message));
        return With(SourceFormat.Triangle, column => column with { Name = "", Vintage = VintageDates.Of(dates[table.Values.IndexOf(column)]) });
    }

    // A vintage cannot precede its last observation, so its two-digit year is the first such year from then on.
    private static ValueColumn Dated(Table table, ValueColumn column, Match match)
    {
        var lastYear = table.Rows.Select((row, at) => NumberText.IsMissing(table.Sheet[row, column.Index]) ? 0 : table.Periods![at].Start.Year).Max();
        var year = int.Parse(match.Groups["year"].ValueSpan);
        year = year >= 100 ? year : lastYear + ((year - (lastYear % 100) + 100) % 100);
        var period = match.Groups["quarter"].Success
            ? Period.Quarter(Math.Max(year, 1), int.Parse(match.Groups["quarter"].ValueSpan))
            : Period.Month(Math.Max(year, 1), int.Parse(match.Groups["month"].ValueSpan));
        return year - lastYear < 90 || lastYear == 0
            ? column with { Name = match.Groups["series"].Value.ToUpperInvariant(), Vintage = VintageDates.Of(period) }
            : throw table.Sheet.Problem(table.Header.Row,
                $"the vintage '{column.Name}' has observations of {lastYear}, after its own date; correct it, or set 'format: wide'");
    }

    [GeneratedRegex(@"^(?<series>.+)[_ ](?<date>(?:19|20)[0-9]{2}-?[01][0-9]-?[0-3][0-9])$")]
    private static partial Regex Alfred();

    [GeneratedRegex(@"^(?<series>[a-z][a-z0-9_]*?)[_ ]?(?<year>(?:19|20)?[0-9]{2})(?:q(?<quarter>[1-4])|m(?<month>0?[1-9]|1[0-2]))$", RegexOptions.IgnoreCase)]
    private static partial Regex Philadelphia();
}
