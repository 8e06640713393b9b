using Almanac.Models;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;
using Almanac.Series.Vintages;

namespace Almanac.Evaluation.Backtests;

/// <summary>A model with what its settings imply: the models it needs, and the sources that it or they read.</summary>
internal sealed class PlannedModel
{
    private PlannedModel(string name, ModelSettings settings, IReadOnlyList<PlannedModel> needs, Timeline timeline)
    {
        (Name, Settings, Needs) = (name, settings, needs);
        Depth = needs.Count == 0 ? 0 : needs.Max(need => need.Depth) + 1;
        Sources = [.. timeline.SourcesOf(SettingsGraph.Find<Formula>(settings)).Union(needs.SelectMany(need => need.Sources))];
    }

    public string Name { get; }

    public ModelSettings Settings { get; }

    public IReadOnlyList<PlannedModel> Needs { get; }

    /// <summary>0 if it needs no other model. Models of equal depth can be estimated side by side.</summary>
    public int Depth { get; }

    public IReadOnlyList<Source> Sources { get; }

    /// <summary>In the pipeline's order.</summary>
    public static IReadOnlyList<PlannedModel> AllOf(BacktestPlan plan)
    {
        Dictionary<string, PlannedModel> planned = [];
        PlannedModel Plan(string name) => planned.TryGetValue(name, out var known) ? known : planned[name] = new PlannedModel(
            name, plan.Models[name], [.. SettingsGraph.Find<ModelName>(plan.Models[name]).Distinct().Select(need => Plan(need.Text))], plan.Timeline);
        return [.. plan.Models.Keys.Select(Plan)];
    }
}
