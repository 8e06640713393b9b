using Almanac.Series;

namespace Almanac.Evaluation.Tables;

/// <summary>Zellner, Hong and Min's (1991) naive forecasters of turning points.</summary>
internal enum Rival
{
    /// <summary>Calls every upturn and no downturn.</summary>
    Optimist,

    /// <summary>Calls every downturn and no upturn.</summary>
    Pessimist,

    /// <summary>Believes in a four-year cycle, so calls every turn.</summary>
    Cycle,

    /// <summary>Tosses a coin; its figures are expected values.</summary>
    Coin,
}

internal sealed record TurningPointRivalRow(
    Rival Rival, string Variable, string Window, TurnKind Kind,
    int Cases, double Hits, double HitRate, double Brier, double Expected, int Occurred, double Loss);

/// <summary>One point of the reliability curve: how often turns came, among cases given a probability in one of five bands.</summary>
internal sealed record ReliabilityRow(
    string Model, string Variable, string Window, TurnKind Kind,
    double ProbabilityFrom, double ProbabilityTo, int Cases, double MeanProbability, double Frequency);

/// <summary>The probability of a user's event between <c>Period</c> and <c>LastPeriod</c>, at the backtest's origins and the run's own.</summary>
internal sealed record EventRow(
    string Model, string Event, string Variable, string Unit, DateOnly Origin, Period Period, Period LastPeriod, double Probability, bool? Occurred);

internal sealed record EventScoreRow(
    string Model, string Event, string Variable, string Window, int Cases, double Brier, double Expected, int Occurred, double? RocArea);

/// <summary>The point forecast that minimises a named loss, at the backtest's origins and the run's own. <c>Call</c> is set for a joint choice.</summary>
internal sealed record DecisionRow(
    string Model, string Loss, string Variable, string Unit, DateOnly Origin, Period Period, int Horizon, TurnKind? Kind, bool? Call,
    double Forecast, double Mean, double? Actual, double? RealisedLoss, double? LossOfMean);

internal sealed record DecisionScoreRow(
    string Model, string Loss, string Variable, string Window, int Horizon, int N, double? RealisedLoss, double? LossOfMean);
