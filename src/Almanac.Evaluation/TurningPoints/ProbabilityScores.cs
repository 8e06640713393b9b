namespace Almanac.Evaluation.TurningPoints;

/// <summary>A probability that was given, and whether the thing happened.</summary>
internal sealed record Bet(double Probability, bool Occurred);

internal static class ProbabilityScores
{
    public static double Brier(IEnumerable<Bet> bets) => bets.Average(bet => Math.Pow(bet.Probability - (bet.Occurred ? 1 : 0), 2));

    /// <summary>The chance that a case that happened was given a higher probability than one that did not, ties counting half. Null without both.</summary>
    public static double? RocArea(IEnumerable<Bet> bets)
    {
        double wins = 0, happened = 0, lower = 0;
        foreach (var tie in bets.GroupBy(bet => Math.Round(bet.Probability, 12)).OrderBy(tie => tie.Key))
        {
            int yes = tie.Count(bet => bet.Occurred), no = tie.Count() - yes;
            wins += yes * (lower + (no / 2.0));
            (happened, lower) = (happened + yes, lower + no);
        }

        return happened > 0 && lower > 0 ? wins / (happened * lower) : null;
    }
}
