using Almanac.Evaluation.Tables;
using Almanac.Models.Results;
using Almanac.Reports.Text;
using Almanac.Series;

namespace Almanac.Reports.Reading;

/// <summary>One setting of the report's selectors.</summary>
internal sealed record View(RunIndex Run, Target Target, string Unit, string Model)
{
    public Key Key => new(Target.Name, Unit, Model);

    public string ModelLabel => Run.ModelLabel(Model);

    public NumberStyle Numbers => Target.NumbersOf(Unit);

    public TimeSeries History => Target.History[Unit];

    public IReadOnlyList<ForecastRow> Forecasts => [.. Run.Forecasts[Key]];

    /// <summary>Scores for this unit. Without units they are the pooled ones.</summary>
    public IEnumerable<ScoreRow> Scores => Run.Scores[Key with { Unit = Target.Units is [Panel.NoUnit] ? null : Unit }];

    /// <summary>The estimation behind the forecast: the unit's own, or the one for all units.</summary>
    public Fit? Fit => Run.Current(Model)?.Result.Fits is { } fits
        ? fits.FirstOrDefault(fit => fit.Unit == Unit) ?? fits.FirstOrDefault(fit => fit.Unit == Panel.NoUnit)
        : null;

    /// <summary>"GDP growth, USA".</summary>
    public string Subject => Target.Label + InUnit;

    /// <summary>", USA", or nothing without units.</summary>
    public string InUnit => Unit == Panel.NoUnit ? "" : $", {Unit}";

    /// <summary>", all units together", or nothing for one.</summary>
    public string OverUnits => Target.Units.Count > 1 ? ", all units together" : "";

    /// <summary>" (% a year)", or nothing if the pipeline gives no measure.</summary>
    public string InMeasure => Target.Measure is null ? "" : $" ({Target.Measure})";

    /// <summary>What follows a figure in a sentence: "% a year", " million" or " (2010 = 100)".</summary>
    public string AfterFigure => Target.Measure switch
    {
        null or "" => "",
        ['%', ..] => Target.Measure,
        [>= '0' and <= '9', ..] => InMeasure,
        _ => $" {Target.Measure}",
    };

    /// <summary>The same model's forecast of a period at the origin that changes are measured from.</summary>
    public double? Previous(Period period) => Run.Previous[Key].Select(path => path.At(period)).FirstOrDefault(density => density is not null)?.Mean;

    /// <summary>"1 quarter ahead".</summary>
    public string Ahead(int horizon) => $"{Words.Count(horizon, Target.Frequency.Noun())} ahead";

    /// <summary>A row that chooses a model when clicked.</summary>
    public TextRow ModelRow(string model, params IEnumerable<string> cells) =>
        new([Run.ModelLabel(model) + (model == Run.Benchmark ? " (benchmark)" : ""), .. cells])
        {
            Chosen = model == Model,
            Choice = ("model", Run.Models.IndexOf(model)),
        };
}
