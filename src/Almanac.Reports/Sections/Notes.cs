using System.Reflection;
using Almanac.Evaluation.Tables;
using Almanac.Models;
using Almanac.Models.Results;
using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Text;

namespace Almanac.Reports.Sections;

/// <summary>What holds for the whole run: the models' own conclusions, warnings, and where it came from.</summary>
internal static class Notes
{
    public static Section Findings { get; } = new("findings", "Findings", new Block(Scope.Run, view => Markup.Each(
        Digest.Findings(view.Run), one => List(one.Models, one.Findings))));

    public static Section Warnings { get; } = new("warnings", "Warnings", new Block(Scope.Run, view => Markup.Join(
        List(Words.Count(view.Run.Report.Warnings.Count, "warning"), [.. view.Run.Report.Warnings.Select(Words.Sentence)]),
        HtmlTable.Of(Troubles(view.Run), wide: true))));

    public static Section Provenance { get; } = new("provenance", "Provenance", new Block(Scope.Run, view => Markup.Join(
        HtmlTable.Of(new TextTable("This run", ["Item", "Value"], view.Run.Report.Provenance.Select(fact => new[] { fact.Key, fact.Value }))),
        HtmlTable.Of(Models(view.Run)))));

    private static Markup? List(string title, IReadOnlyList<string> sentences)
    {
        const int Shown = 30, Most = 1000;
        static Markup Items(IEnumerable<string> items) => $"<ul>{Markup.Each(items, item => $"<li>{item}</li>")}</ul>";
        var rest = sentences.Count - Shown;
        var summary = rest > Most ? $"The next {Most} of {rest} more" : $"{rest} more";
        var more = rest > 0 ? (Markup)$"<details><summary>{summary}</summary>{Items(sentences.Skip(Shown).Take(Most))}</details>" : null;
        return sentences.Count == 0 ? null : HtmlTable.Figure(title, null, "text wide", Markup.Join(Items(sentences.Take(Shown)), more));
    }

    private static TextTable Troubles(RunIndex run)
    {
        var totals = run.Tables.Fits.CountBy(row => row.Model).ToDictionary();
        string[] Row(IEnumerable<FitRow> fits)
        {
            var newest = fits.MaxBy(row => row.Origin.DayNumber)!;
            var outcome = newest.Status switch { FitStatus.Failed => "failed", FitStatus.Skipped => "skipped", _ => "not converged" };
            var where = newest.Unit.Length > 0 ? $", {newest.Unit}" : "";
            return [run.ModelLabel(newest.Model), outcome, $"{fits.Count():N0} of {totals[newest.Model]:N0}",
                $"On {Words.Date(newest.Origin)}{where}{(newest.Message is null ? "" : $": {newest.Message}")}"];
        }

        return new(
            "Estimations that did not go well, now or in the backtest",
            ["Model", "Outcome", "How many", "The newest"],
            run.Tables.Fits.Where(row => row.Status != FitStatus.Converged).GroupBy(row => new { row.Model, row.Status }).Select(Row));
    }

    private static TextTable Models(RunIndex run) => new TextTable("Models", ["Name", "Label", "Type"], run.Report.Models.Select(model =>
        new[] { model.Key, model.Value.Label ?? "", model.Value.GetType().GetCustomAttribute<ModelTypeAttribute>()?.Name ?? "" })).WithoutEmptyColumns();
}
