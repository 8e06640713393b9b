using Almanac.Series;
using Almanac.Series.Settings;

namespace Almanac.Evaluation.Tables;

/// <summary>
/// Models in order of RMSE, pooled over units, on the <c>N</c> forecasts that all ranked models made. <c>Missing</c> counts forecasts that
/// only other models made. A model with too few forecasts has no rank. <c>Lead</c> is null when <c>By</c> is <see cref="LeadKind.All"/>.
/// </summary>
internal sealed record RankingRow(
    string Variable, string Window, LeadKind By, int? Lead, int? Rank, string Model, int N, int Missing,
    double? Rmse, double? Mae, double? Crps, [property: Spelled("coverage_90")] double? Coverage90,
    double? RelativeRmse, double? DmP, double? McsP, bool? InConfidenceSet);

internal enum ForecastTest
{
    DieboldMariano,
    ClarkWest,
    Bias,
    MincerZarnowitz,
    PesaranTimmermann,
    PitUniformity,

    [Spelled("coverage_50")]
    Coverage50,

    [Spelled("coverage_90")]
    Coverage90,
}

/// <summary>One test on one model's record. <c>Estimate</c> is what was tested: a mean loss difference, a slope, a share.</summary>
internal sealed record ForecastTestRow(
    string Model, string Variable, string Window, LeadKind By, int Lead, ScoreSummary Summary, string Unit,
    ForecastTest Test, string? Against, int Periods, double? Estimate, double Statistic, double PValue);

/// <summary>One of ten bars of the PIT histogram, pooled over units. <c>Lead</c> is null when <c>By</c> is <see cref="LeadKind.All"/>.</summary>
internal sealed record CalibrationRow(string Model, string Variable, string Window, LeadKind By, int? Lead, double PitFrom, double PitTo, int N, double Share);

/// <summary>A period's first published value beside its newest.</summary>
internal sealed record ReleaseRow(string Variable, string Unit, Period Period, DateOnly FirstVintage, double First, double Latest, double Revision);

/// <summary><c>MeanP</c> tests a zero mean; <c>NoiseToSignal</c> is their RMS over the newest values' SD.</summary>
internal sealed record RevisionRow(
    string Variable, ScoreSummary Summary, string Unit, int N, double Mean, double MeanAbsolute, double Rms,
    double? MeanP, double? NoiseToSignal, double SignChanges);

/// <summary><c>RevisionShare</c> is 1 − (RmseFirst / RmseLatest)²: the part of the squared error against today's data that revisions added.</summary>
internal sealed record RevisionErrorRow(
    string Model, string Variable, string Window, LeadKind By, int? Lead, int N,
    double RmseFirst, double RmseLatest, double RmsRevision, double? RevisionShare);
