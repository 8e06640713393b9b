using Almanac.Evaluation;
using Almanac.Evaluation.Tables;
using Almanac.Reports.Charts;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>The data behind the forecasts: how far each series reaches, and how the target has been revised.</summary>
internal static class Data
{
    public static Section Section { get; } = new(
        "data", "Data", new(Scope.Unit, RaggedEdge.Draw), new(Scope.Variable | Scope.Unit, Revisions), new(Scope.Variable, RevisionErrors));

    private static Markup? Revisions(View view)
    {
        var releases = view.Run.Releases[view.Key with { Model = null }].OrderBy(row => row.Period.Index).ToList();
        if (releases.Count < 2 || releases.TrueForAll(row => view.Numbers.ShowsAsZero(row.Revision)))
        {
            return null;
        }

        var summary = view.Run.Tables.Revisions.FirstOrDefault(
            row => row.Variable == view.Target.Name && row.Unit == view.Unit && row.Summary != ScoreSummary.Median);
        return new Chart($"Revisions to {view.Subject}{view.InMeasure}", Axis.Periods(view.Target.Frequency), view.Numbers.Of,
        [
            new Line("First release", Ink.Benchmark, releases.ConvertAll(row => new Point(row.Period, row.First))),
            new Line("Newest value", Ink.Observed, releases.ConvertAll(row => new Point(row.Period, row.Latest))),
        ])
        {
            Note = summary is null ? null : $"Over {Words.Count(summary.N, view.Target.Frequency.Noun())}, the first release was revised by " +
                $"{view.Numbers.Signed(summary.Mean)} on average, and by {view.Numbers.Of(summary.MeanAbsolute)} regardless of sign.",
        }.Draw();
    }

    private static Markup? RevisionErrors(View view)
    {
        var numbers = view.Target.Numbers;
        var rows = view.Run.Tables.RevisionErrors.Where(
            row => row.Variable == view.Target.Name && row is { Window: ScoreWindow.All, By: LeadKind.All, RmsRevision: > 0, N: >= TrackRecord.Few });
        return HtmlTable.Of(new TextTable(
            $"How much of the error is due to revisions{view.OverUnits}",
            ["Model", "RMSE on first releases", "RMSE on newest data", "Due to revisions", "Forecasts"],
            [.. rows.Select(row => view.ModelRow(
                row.Model, numbers.Of(row.RmseFirst), numbers.Of(row.RmseLatest), NumberStyle.Percent(row.RevisionShare), $"{row.N:N0}"))])
        {
            Note = "The share of the squared error on the newest data that revisions added. It is negative if they moved the data towards the forecasts.",
        });
    }
}
