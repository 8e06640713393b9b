using Almanac.Reports.Html;
using Almanac.Reports.Page;
using Almanac.Reports.Reading;
using Almanac.Reports.Sections;
using Almanac.Reports.Text;

namespace Almanac.Reports;

/// <summary>
/// A run as one page that needs no network. Everything is drawn here, for every variable, unit and model: the opening view stands
/// in the page, so it shows without a script, and the script only swaps in the others.
/// </summary>
internal static class HtmlReport
{
    private static readonly Section[] Sections =
    [
        Overview.Section, Forecasts.Section, Scenarios.Section, News.Section,
        Ranking.Section, Errors.Section, TurningPoints.Section, Events.Section, Calibration.Section,
        Notes.Findings, Components.Section, Weights.Section, Multipliers.Section, Estimates.Section,
        Data.Section, Notes.Warnings, Notes.Provenance,
    ];

    public static void Write(RunReport report, string path, int threads = 1, long budget = Views.Budget)
    {
        var run = new RunIndex(report);
        var blocks = Sections.SelectMany(section => section.Blocks).ToList();
        var views = new Views(run, blocks, threads, budget);
        var date = Words.Date(run.Origin);
        using var file = new StreamWriter(path);
        Template.Write(file, new()
        {
            ["title"] = Html($"{report.Pipeline}, {date}"),
            ["heading"] = Html($"<h1>{report.Pipeline} <small>Forecasts from the data of {date}</small></h1>{Markup.Optional("p", report.Description)}"),
            ["selectors"] = Html(Selectors(run, run.Targets[0].Opening)),
            ["sections"] = Body(views, blocks),
            ["footer"] = Html($"Made by Almanac {report.Version} on {report.Started.UtcDateTime.ToString("d MMM yyyy, HH:mm")} UTC. Run {report.RunId}."),
            ["views"] = views.Json,
        });
    }

    private static string Html(Markup markup) => markup.ToString();

    private static Markup Selectors(RunIndex run, View view)
    {
        static Markup Selector(string name, string label, List<string> options, Func<string, string> text, string chosen, List<string> offered)
        {
            string State(string option) => option == chosen ? " selected" : offered.Contains(option) ? "" : " hidden disabled";
            var choices = Markup.Each(options, option => $"<option value=\"{option}\"{State(option)}>{text(option)}</option>");
            return $"<label{(options.Count < 2 ? " hidden" : "")}>{label} <select name=\"{name}\">{choices}</select></label>";
        }

        var variables = run.Targets.ConvertAll(target => target.Name);
        return Markup.Join(
            Selector("variable", "Variable", variables, run.VariableLabel, view.Target.Name, variables),
            Selector("unit", "Unit", run.Units, Words.Unit, view.Unit, view.Target.Units),
            Selector("model", "Model", run.Models, run.ModelLabel, view.Model, view.Target.Models))!;
    }

    private static string Body(Views views, List<Block> blocks)
    {
        var sections = Sections.Select(
            section => new { section.Id, section.Title, Blocks = section.Blocks.Select(block => blocks.IndexOf(block)).Where(views.Fills).ToList() })
            .Where(section => section.Blocks.Count > 0).ToList();
        string Hidden(List<int> numbers) => numbers.Exists(number => views.Opening(number).Length > 0) ? "" : " hidden";
        string Slot(int number) => $"<div data-block=\"{number}\" data-scope=\"{Letters(blocks[number])}\">{views.Opening(number)}</div>\n";

        var parts = sections.ConvertAll(section =>
            $"<section id=\"{section.Id}\"{Hidden(section.Blocks)}>{Markup.Optional("h2", section.Title)}\n" +
            $"{string.Concat(section.Blocks.Select(Slot))}</section>\n");
        parts.Insert(1, $"<nav>{Markup.Each(sections.Skip(1), section => $"<a href=\"#{section.Id}\"{Hidden(section.Blocks)}>{section.Title}</a>")}</nav>\n");
        return string.Concat(parts);
    }

    private static string Letters(Block block) =>
        $"{(block.Follows(Scope.Variable) ? "v" : "")}{(block.Follows(Scope.Unit) ? "u" : "")}{(block.Follows(Scope.Model) ? "m" : "")}";
}
