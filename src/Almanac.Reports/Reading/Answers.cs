using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Reports.Text;
using Almanac.Series.Vintages;

namespace Almanac.Reports.Reading;

internal sealed record Answer(string Question, string Text, bool Alert = false);

/// <summary>What a reader asks first, answered in plain sentences.</summary>
internal static class Answers
{
    public static IReadOnlyList<Answer> For(View view) => view.Forecasts is [var first, ..] forecasts
        ?
        [
            new("What is the forecast?", Forecast(view, forecasts)),
            new("How sure is it?", Uncertainty(view, first)),
            new("What changed?", Changes.Describe(view, first)),
            new("Which model has been best?", Standings.Describe(view)),
            Problems(view),
        ]
        : [new("What is the forecast?", NoForecast(view), Alert: true), new("Which model has been best?", Standings.Describe(view)), Problems(view)];

    private static string Forecast(View view, IReadOnlyList<ForecastRow> forecasts)
    {
        var (first, numbers) = (forecasts[0], view.Numbers);
        var later = (forecasts.Count > 3 ? [forecasts[1], forecasts[^1]] : forecasts.Skip(1))
            .Select(row => $"{numbers.Of(row.Mean)} in {row.Period}").ToList();
        var call = view.Run.Calls[view.Key].FirstOrDefault();
        return Words.Sentences(
            $"{view.Subject}{(view.InUnit.Length > 0 ? "," : "")} is forecast at {numbers.Of(first.Mean)}{view.AfterFigure} in {first.Period}" +
            $"{(later.Count > 0 ? $", then {Words.List(later)}" : "")}.",
            view.History.IsEmpty ? null : $"The newest figure is {numbers.Of(view.History[view.History.End])}, for {view.History.End}.",
            call is null
                ? null
                : $"The chance that it turns {(call.Kind == TurnKind.Downturn ? "down" : "up")} from there is {NumberStyle.Chance(call.Probability)}.",
            first.Period.End < view.Run.Origin ? $"{first.Period} is over, but not yet in the data." : null,
            EventChances(view),
            AcrossUnits(view, first));
    }

    private static string EventChances(View view) => Words.Sentences(view.Run.Events[view.Key].Where(row => row.Origin == view.Run.Origin).Take(2)
        .Select(row => $"The chance of \"{Words.Spaced(row.Event)}\" by {row.LastPeriod} is {NumberStyle.Chance(row.Probability)}."));

    private static string? AcrossUnits(View view, ForecastRow forecast)
    {
        var rows = view.Target.AcrossUnits(view.Model, forecast.Period);
        string Named(ForecastRow row) => $"{view.Target.NumbersOf(row.Unit).Of(row.Mean)} ({row.Unit})";
        return rows.Count < 3 ? null : $"The {rows.Count} units' forecasts run from {Named(rows[0])} to {Named(rows[^1])}.";
    }

    private static string NoForecast(View view) => Words.Sentences(
        $"{view.ModelLabel} has no current forecast of {view.Subject}.",
        view.Fit is { Status: FitStatus.Skipped or FitStatus.Failed, Message: { } reason } fit
            ? $"It {(fit.Status == FitStatus.Failed ? "failed" : "was skipped")}: {reason.TrimEnd('.')}."
            : null);

    private static string Uncertainty(View view, ForecastRow forecast)
    {
        var numbers = view.Numbers;
        var ranges = forecast.Q05 is null
            ? "This model gives no range."
            : $"The model gives a 90% chance of {numbers.Range(forecast.Q05, forecast.Q95)}, " +
              $"and an even chance of {numbers.Range(forecast.Q25, forecast.Q75)}.";

        // A nowcast late in the quarter is judged by others made as late.
        var record = view.Scores.FirstOrDefault(row => view.Target.Record.IsNowcast && row.By == LeadKind.MonthsAhead && row.Lead == forecast.MonthsAhead)
            ?? view.Scores.FirstOrDefault(row => row.By == LeadKind.Horizon && row.Lead == forecast.Horizon);
        if (record is not { Rmse: not null })
        {
            return $"{ranges} No past forecasts have been scored to check {(forecast.Q05 is null ? "it" : "that")}.";
        }

        var count = (record.N < TrackRecord.Few ? "only " : "") + Words.Count(record.N, "past forecast");
        var coverage = record.Coverage90 is null ? "" : $" and the 90% range held {NumberStyle.Percent(record.Coverage90)} of outturns";
        return $"{ranges} In {count} made as far ahead, the typical error (RMSE) was {numbers.Of(record.Rmse)}{coverage}.";
    }

    private static Answer Problems(View view)
    {
        const int Longest = 170;
        var (warnings, history) = (view.Run.Report.Warnings, view.History);
        var text = Words.Sentences(
            !history.IsEmpty && history.End < view.Target.UsualEnd
                ? $"The data for {view.Unit} end in {history.End}, while most units' reach {view.Target.UsualEnd}."
                : null,
            !history.IsEmpty && !(history.End < view.Target.UsualEnd) && view.Forecasts is [.., var last] && last.Period.End.AddYears(1) < view.Run.Origin
                ? $"The data end in {history.End}, so every period forecast is long past."
                : null,
            view.Fit?.Status == FitStatus.IterationLimit ? "This model's estimation stopped before it converged." : null,
            view.Run.Current(view.Model)?.Information == Information.Pseudo ? "This forecast itself saw a later vintage, cut back to that date." : null,
            warnings.Count == 0
                ? null
                : $"{(warnings.Count == 1 ? "One warning" : $"{warnings.Count} warnings; the first")}: {Words.Clipped(Words.Sentence(warnings[0]), Longest)}");
        return new("Is anything wrong?", text.Length > 0 ? text : "The run raised no warnings.", Alert: text.Length > 0);
    }
}
