using System.Globalization;
using Almanac.Data.Settings;
using Almanac.Series;

namespace Almanac.Data.Text;

/// <summary>What is known about a column of periods besides its cells.</summary>
/// <param name="Year">The present year. Two-digit years end no more than ten years after it.</param>
/// <param name="Order">The user's word on day and month.</param>
/// <param name="Frequency">The user's word on the frequency.</param>
/// <param name="UsualOrder">The publisher's habit, which counts where the cells allow both orders.</param>
internal sealed record PeriodHints(int Year, DateOrder? Order = null, Frequency? Frequency = null, DateOrder? UsualOrder = null);

/// <summary>Reads periods from a whole column, since one cell cannot say whether 1/2/59 is in January or 2019:4 is a quarter.</summary>
internal sealed class PeriodColumn
{
    private readonly IReadOnlyList<string> texts;
    private readonly PeriodText[] cells;
    private readonly PeriodHints hints;
    private readonly Func<int, string, InputException> problem;

    private PeriodColumn(IReadOnlyList<string> texts, PeriodHints hints, Func<int, string, InputException> problem)
    {
        (this.texts, this.hints, this.problem) = (texts, hints, problem);
        cells = [.. texts.Select((text, at) => PeriodText.Parse(text) ?? throw NotAPeriod(at))];
    }

    /// <summary>A period for each text. Dates stay days: what they stand for depends on their spacing in each series.</summary>
    /// <param name="texts">The cells.</param>
    /// <param name="hints">What else is known.</param>
    /// <param name="problem">Makes the error for a cell's index and a message.</param>
    /// <exception cref="InputException">A cell is no period, or the column can be read in two ways.</exception>
    public static Period[] Read(IReadOnlyList<string> texts, PeriodHints hints, Func<int, string, InputException> problem)
    {
        var firstUse = new Dictionary<string, int>();
        for (var at = 0; at < texts.Count; at++)
        {
            firstUse.TryAdd(texts[at], at);
        }

        string[] distinct = [.. firstUse.Keys];
        var periods = new PeriodColumn(distinct, hints, (at, message) => problem(firstUse[distinct[at]], message)).Resolve();
        var column = new Period[texts.Count];
        for (var at = 0; at < distinct.Length; at++)
        {
            column[firstUse[distinct[at]]] = periods[at];
        }

        for (var at = 0; at < texts.Count; at++)
        {
            column[at] = column[firstUse[texts[at]]];
        }

        return column;
    }

    private Period[] Resolve()
    {
        SettleCenturies();
        SettleSerials();
        SettleFractions();
        SettleNumbers();
        SettleDayAndMonth();
        return [.. cells.Select((cell, at) => cell switch
        {
            { Shape: PeriodShape.Year } => Period.Year(cell.Year),
            { Shape: PeriodShape.Quarter, First: >= 1 and <= 4 } => Period.Quarter(cell.Year, cell.First),
            { Shape: PeriodShape.Month, First: >= 1 and <= 12 } => Period.Month(cell.Year, cell.First),
            { Shape: PeriodShape.Week } when cell.First <= ISOWeek.GetWeeksInYear(cell.Year) =>
                Period.Containing(DateOnly.FromDateTime(ISOWeek.ToDateTime(cell.Year, cell.First, DayOfWeek.Monday)), Frequency.Weekly),
            { Shape: PeriodShape.Day, First: <= 12 } when cell.Second <= DateTime.DaysInMonth(cell.Year, cell.First) =>
                Period.Containing(new DateOnly(cell.Year, cell.First, cell.Second), Frequency.Daily),
            _ => throw problem(at, $"'{texts[at]}' is not in the calendar when read like the rest of its column; correct it"),
        })];
    }

    // Two-digit years end by ten years from now, unless they run straight on past that, as 1920 to 1941 would. Then they end at their widest gap.
    private void SettleCenturies()
    {
        var shortened = Where(cell => cell.Year < 100 && cell.Shape is not (PeriodShape.Serial or PeriodShape.Year));
        var latest = hints.Year + 10;
        List<int> years = [.. shortened.Select(at => latest - ((latest - cells[at].Year) % 100)).Distinct().Order()];
        var end = years.Count == 100 ? throw problem(shortened[0], "two-digit years that span a century cannot be told apart; write the years in full")
            : years is [var first, _, ..] && first + 100 - years[^1] <= 1 ? years.Zip(years.Skip(1)).MaxBy(pair => pair.Second - pair.First).First
            : latest;
        Change(shortened, cell => cell with { Year = end - ((end - cell.Year) % 100) });
    }

    private void SettleSerials()
    {
        var serials = Where(cell => cell.Shape == PeriodShape.Serial);
        if (serials.Count >= 4 && serials.TrueForAll(at => cells[at].First is >= 18000 and < 21000 && cells[at].First % 10 is >= 1 and <= 4))
        {
            Change(serials, cell => new(PeriodShape.Quarter, cell.First / 10, cell.First % 10));
            return;
        }

        var years = Where(cell => cell.Shape == PeriodShape.Year);
        if (serials.Count > 0 && serials.Count <= years.Count)
        {
            throw NotAPeriod(serials[0]);
        }

        // Among serials, 1000 to 2400 are the days of 1902 to 1906.
        Change(serials.Count > 0 ? [.. serials, .. years] : [], cell =>
        {
            var day = DateTime.FromOADate(cell.Shape == PeriodShape.Year ? cell.Year : cell.First);
            return new(PeriodShape.Day, day.Year, day.Month, day.Day);
        });
    }

    private void SettleFractions()
    {
        var fractions = Where(cell => cell.Shape == PeriodShape.Fraction);
        static double Share(PeriodText cell) => cell.Shape == PeriodShape.Year ? 0 : cell.First / Math.Pow(10, cell.Second);
        bool AllNear(int parts, double tolerance) =>
            fractions.TrueForAll(at => Share(cells[at]) * parts is var part && Math.Abs(part - Math.Round(part)) <= tolerance);
        bool All(Func<PeriodText, bool> test) => fractions.TrueForAll(at => test(cells[at]));
        List<int> WithWholeYears() => [.. fractions, .. Where(cell => cell.Shape == PeriodShape.Year)];

        if (fractions.Count == 0)
        {
            return;
        }

        if (AllNear(4, 0) && !All(cell => cell.First == 5))
        {
            Change(WithWholeYears(), cell => new(PeriodShape.Quarter, cell.Year, (int)(Share(cell) * 4) + 1));
        }
        else if (AllNear(100, 1e-6) && All(cell => Share(cell) is > 0 and < 0.125) && !All(cell => cell.Second == 1))
        {
            // Stored as a number, October's 2019.10 loses its zero.
            Change(fractions, cell => new(PeriodShape.YearAndNumber, cell.Year, (int)Math.Round(Share(cell) * 100)));
        }
        else if (All(cell => cell is { First: >= 1 and <= 12, Second: <= 2 }))
        {
            Change(fractions, cell => cell with { Shape = PeriodShape.YearAndNumber });
        }
        else
        {
            Change(AllNear(12, 0.07) ? WithWholeYears() : throw NotAPeriod(fractions[0]), cell =>
                new(PeriodShape.Month, cell.Year, (int)Math.Round(Share(cell) * 12) + 1));
        }
    }

    private void SettleNumbers()
    {
        var numbered = Where(cell => cell.Shape == PeriodShape.YearAndNumber);
        if (numbered.Count == 0)
        {
            return;
        }

        var severalYears = numbered.Exists(at => cells[at].Year != cells[numbered[0]].Year);
        var mayBeQuarters = numbered.TrueForAll(at => cells[at].First <= 4) && hints.Frequency != Frequency.Monthly;
        var shape = PeriodShape.Month;
        if (numbered.TrueForAll(at => cells[at].First == (cells[at].Year + 1) % 100) && (severalYears || cells[numbered[0]].First > 12))
        {
            shape = PeriodShape.Year;
        }
        else if (mayBeQuarters && numbered.Exists(at => cells[at].First is 2 or 3) && (severalYears || hints.Frequency == Frequency.Quarterly))
        {
            shape = numbered.TrueForAll(at => cells[at].First == 3) && severalYears ? PeriodShape.Month : PeriodShape.Quarter;
        }
        else if (mayBeQuarters
            && numbered.Exists(at => cells[at].First == 4 && numbered.Exists(next => cells[next] is { First: 1 } cell && cell.Year == cells[at].Year + 1)))
        {
            shape = PeriodShape.Quarter;
        }
        else if (mayBeQuarters && !severalYears && cells[numbered[0]].Separator is ':' or '.')
        {
            shape = hints.Frequency == Frequency.Quarterly
                ? PeriodShape.Quarter
                : throw problem(numbered[0], $"'{texts[numbered[0]]}' could be a month or a quarter; set 'frequency' to monthly or quarterly");
        }

        Change(numbered, cell => cell with { Shape = shape });
    }

    private void SettleDayAndMonth()
    {
        var dates = Where(cell => cell.Shape == PeriodShape.DayAndMonth);
        if (dates.Count > 0)
        {
            var dayFirst = (hints.Order ?? OrderOf(dates)) == DateOrder.DayFirst;
            Change(dates, cell => new(PeriodShape.Day, cell.Year, dayFirst ? cell.Second : cell.First, dayFirst ? cell.First : cell.Second));
        }
    }

    private DateOrder OrderOf(List<int> dates)
    {
        int dayFirst = dates.FindIndex(at => cells[at].First > 12), monthFirst = dates.FindIndex(at => cells[at].Second > 12);
        if (dayFirst >= 0 && monthFirst >= 0)
        {
            throw problem(
                dates[Math.Max(dayFirst, monthFirst)],
                $"'{texts[dates[dayFirst]]}' has the day first but '{texts[dates[monthFirst]]}' the month; write all dates one way, best as 2019-12-31");
        }

        if (dayFirst >= 0 || monthFirst >= 0)
        {
            return dayFirst >= 0 ? DateOrder.DayFirst : DateOrder.MonthFirst;
        }

        // A part that never changes is the day, unless the dates could as well be a few days in a row of one month.
        List<int> firsts = [.. dates.Select(at => cells[at].First).Distinct().Order()], seconds = [.. dates.Select(at => cells[at].Second).Distinct().Order()];
        var severalYears = dates.Exists(at => cells[at].Year != cells[dates[0]].Year);
        bool AreMonths(List<int> parts) => parts.Count > 1
            && (severalYears || hints.Frequency <= Frequency.Monthly || parts.TrueForAll(part => (part - parts[0]) % 3 == 0));
        return firsts.Count == 1 && AreMonths(seconds) ? DateOrder.DayFirst
            : seconds.Count == 1 && AreMonths(firsts) ? DateOrder.MonthFirst
            : dates.TrueForAll(at => cells[at].First == cells[at].Second) || cells[dates[0]].Separator == '.' ? DateOrder.DayFirst
            : hints.UsualOrder ?? throw Ambiguous(dates.Find(at => cells[at].First != cells[at].Second));
    }

    private InputException Ambiguous(int at) =>
        problem(at, $"'{texts[at]}' could have the day or the month first, and no other date settles it; set 'dates' to day_first or month_first");

    private InputException NotAPeriod(int at) =>
        problem(at, $"'{texts[at]}' is not a period; write it like 2019, 2019Q4, 2019-12 or 2019-12-31, or name the right column in 'columns'");

    private List<int> Where(Func<PeriodText, bool> test) => [.. Enumerable.Range(0, cells.Length).Where(at => test(cells[at]))];

    private void Change(List<int> which, Func<PeriodText, PeriodText> change) => which.ForEach(at => cells[at] = change(cells[at]));
}
