using Almanac.Series;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Cli.Commands;

/// <summary>Shows how one series changed from vintage to vintage.</summary>
internal sealed class RevisionView
{
    private readonly string title;
    private readonly List<(DateOnly Vintage, TimeSeries Series)> vintages;

    /// <exception cref="InputException">The data have no such series or unit.</exception>
    public RevisionView(Timeline timeline, string name, string? unit)
    {
        // A series' name is taken as it stands, so that an odd one needs no backticks, which shells dislike.
        var formula = Formula.Parse(timeline.Sources.Any(source => source.History.SeriesNames.Contains(name)) ? $"`{name}`" : name);
        foreach (var reference in formula.Root.References().Where(reference => timeline.Names.VariableOf(reference, null) is null))
        {
            timeline.Names.SourceOf(reference); // It refuses an unknown name, with a suggestion.
        }

        var sources = timeline.SourcesOf([formula]);
        var panels = Timeline.VintagesOf(sources).Where(date => sources.All(source => source.VintageAt(date) is not null))
            .Select(date => (Vintage: date, timeline.At(date).Get(formula).Panel)).Where(one => !one.Panel.IsEmpty).ToList();
        List<string> units = [.. panels.SelectMany(one => one.Panel.Units).Distinct()];
        if (units.Count == 0 || (unit is not null && !units.Contains(unit)))
        {
            throw new InputException(units is [] or [Panel.NoUnit]
                ? $"'{name}' has no {(units.Count == 0 ? "values" : "units; leave out --unit")}"
                : $"no unit '{unit}'; {Spelling.Suggest(unit!, units)}");
        }

        var shown = unit ?? units[0];
        title = shown == Panel.NoUnit ? name : $"{name} of {shown}{(unit is null && units.Count > 1 ? $" (--unit shows any of {units.Count})" : "")}";
        var frequency = panels[^1].Panel.Frequency;
        vintages = [.. panels.Where(one => one.Panel.Frequency == frequency).Select(one => (one.Vintage, one.Panel[shown]))];
    }

    public void Show(string? period, int? last, Terminal terminal)
    {
        if (period is null)
        {
            var periods = vintages.SelectMany(one => one.Series.Observations().TakeLast(last ?? 20).Select(observation => observation.Period)).Distinct()
                .Order().TakeLast(last ?? 20);
            terminal.Table(title, ["Period", "First released", "First value", "Last revised", "Latest value", "Revisions", "Total revision"],
                periods.Select(Summary));
            return;
        }

        var wanted = Period.Parse(period);
        var values = wanted.Frequency == vintages[0].Series.Frequency ? ValuesOf(wanted) : [];
        if (values.Count == 0)
        {
            throw new InputException($"{title} has no value for {wanted}; give a period like {vintages.FindLast(one => !one.Series.IsEmpty).Series.End}");
        }

        terminal.Table($"{title} in {wanted}", ["Vintage", "Value", "Revision"], values
            .Select(IReadOnlyList<string> (one, at) =>
                [$"{one.Vintage:O}", Number(one.Value, "withdrawn"), at == 0 ? "" : Number(one.Value - values[at - 1].Value, "")])
            .TakeLast(last ?? int.MaxValue));
    }

    private static string Number(double value, string missing) => double.IsNaN(value) ? missing : $"{value:G9}";

    private IReadOnlyList<string> Summary(Period period)
    {
        var values = ValuesOf(period);
        var (first, latest) = (values[0], values[^1]);
        return
        [
            $"{period}", $"{first.Vintage:O}", Number(first.Value, ""), values.Count > 1 ? $"{latest.Vintage:O}" : "", Number(latest.Value, "withdrawn"),
            $"{values.Count - 1}", Number(latest.Value - first.Value, ""),
        ];
    }

    // The first value, and each that differs from the one before.
    private List<(DateOnly Vintage, double Value)> ValuesOf(Period period) => [.. vintages
        .Select(one => (one.Vintage, Value: one.Series[period]))
        .Where((one, at) => !one.Value.Equals(at == 0 ? double.NaN : vintages[at - 1].Series[period]))];
}
