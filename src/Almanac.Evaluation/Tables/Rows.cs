using Almanac.Models;
using Almanac.Models.Results;
using Almanac.Series;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Tables;

// A record is a table and its properties are the columns, in snake case and in order. An empty unit is written as null.
internal sealed record ForecastRow(
    string Model, string Variable, string Unit, DateOnly Origin, Period Period, DateOnly PeriodStart, int Horizon, int MonthsAhead, Information Information,
    double Mean, double? Sd, double? Q05, double? Q25, double? Q50, double? Q75, double? Q95);

internal sealed record BacktestRow(
    string Model, string Variable, string Unit, DateOnly Origin, Period Period, DateOnly PeriodStart, int Horizon, int MonthsAhead, Information Information,
    double Mean, double? Sd, double? Q05, double? Q25, double? Q50, double? Q75, double? Q95,
    double? Actual, double? Error, double? Crps, double? LogScore, double? Pit);

internal enum LeadKind
{
    Horizon,
    MonthsAhead,

    /// <summary>All leads together. Not in the scores table.</summary>
    All,
}

internal enum ScoreSummary
{
    Unit,
    Pooled,
    Median,
}

internal sealed record ScoreRow(
    string Model, string Variable, string Window, LeadKind By, int Lead, ScoreSummary Summary, string Unit, int N,
    double? Rmse, double? Mae, double? Bias, double? RelativeRmse, double? DmP, double? Crps, double? LogScore,
    [property: Spelled("coverage_50")] double? Coverage50, [property: Spelled("coverage_90")] double? Coverage90);

internal enum TurnKind
{
    Downturn,
    Upturn,
    All,
}

internal sealed record TurningPointRow(
    string Model, string Variable, string Unit, DateOnly Origin, Period Period, TurnKind Kind, double Probability, bool Call, bool? Occurred, bool? Hit);

internal sealed record TurningPointScoreRow(
    string Model, string Variable, string Window, TurnKind Kind,
    int Cases, int Hits, double? HitRate, double? Brier, double Expected, int Occurred, double? Loss,
    int TurnsCalled, int Misses, int FalseAlarms, int CorrectRejections, double? RocArea);

internal sealed record FitRow(
    string Model, string Unit, DateOnly Origin, FitStatus Status, int? Iterations, double? LogLikelihood, double? Seconds, string? Message);

internal sealed record ParameterRow(string Model, string Unit, string Name, double? Estimate, double? StdError);

internal sealed record ComponentRow(
    string Model, string Component, string? Variable, string Unit, Period Period, double? Filtered, double? Smoothed, double? Sd);

internal sealed record NewsRow(
    string Model, string Variable, string Unit, Period Period, DateOnly Since, DateOnly Origin, NewsKind Kind,
    string? Series, Period? SeriesPeriod, double? Actual, double? Expected, double? Weight, double Impact);

internal sealed record DiagnosticRow(string Model, string Unit, string Test, string? Subject, int? Lag, double? Statistic, double? Df, double? PValue);

internal sealed record WeightRow(string Model, WeightKind Kind, string Variable, string Unit, DateOnly Origin, Period Period, string On, double Weight);

internal sealed record MultiplierRow(string Model, string Unit, string Variable, string Impulse, int Lag, double Multiplier, double Cumulative);

internal sealed record ScenarioRow(
    string Model, string Scenario, string Variable, string Unit, DateOnly Origin, Period Period, DateOnly PeriodStart, int Horizon,
    double Mean, double? Sd, double? Q05, double? Q25, double? Q50, double? Q75, double? Q95);
