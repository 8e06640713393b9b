using Almanac.Evaluation.Tables;

namespace Almanac.Evaluation.Scores;

/// <summary>The histogram of PITs, which is flat for a well-calibrated model (Diebold, Gunther and Tay 1998).</summary>
internal static class CalibrationTable
{
    private const int Bars = 10;

    public static IEnumerable<CalibrationRow> Of(Contest contest) => contest.Entrants.SelectMany(entrant =>
    {
        var counts = new int[Bars];
        foreach (var forecast in entrant.Forecasts)
        {
            if (forecast.Row.Pit is { } pit)
            {
                counts[Math.Min(Bars - 1, (int)(pit * Bars))]++;
            }
        }

        double total = counts.Sum();
        return total == 0 ? [] : counts.Select((count, bar) => new CalibrationRow(
            entrant.Model, contest.Variable, contest.Window.Name, contest.By, contest.Lead, (double)bar / Bars, (bar + 1.0) / Bars, count, count / total));
    });
}
