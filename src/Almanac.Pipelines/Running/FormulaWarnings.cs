using Almanac.Evaluation.Backtests;
using Almanac.Pipelines.Definition;
using Almanac.Series;
using Almanac.Series.Formulas;

namespace Almanac.Pipelines.Running;

/// <summary>Says where the pipeline's formulas have no value on the newest data, within its sample.</summary>
internal static class FormulaWarnings
{
    private const int Most = 5;

    public static IEnumerable<RunWarning> Of(Pipeline pipeline, BacktestPlan plan)
    {
        var (snapshot, sample) = (plan.Timeline.At(plan.Origin), plan.Sample.At(plan.Origin));
        List<string> Losses(Formula formula, string? inside)
        {
            try
            {
                return [.. plan.Timeline.PartsOf(formula).SelectMany(part => UndefinedValues.In(snapshot, part.Formula.Root, inside, sample.Includes))];
            }
            catch (Exception problem) when (problem is InputException or MissingDataException)
            {
                return []; // The models that read it say why it cannot be evaluated.
            }
        }

        return pipeline.Mentions.OrderBy(mention => mention.Line)
            .SelectMany(mention => mention.Value is Formula formula ? Losses(formula, mention.Variable) : [], (mention, loss) => (mention.Line, loss))
            .DistinctBy(one => one.loss).Take(Most)
            .Select(one => new RunWarning("formula_undefined", $"{Path.GetFileName(pipeline.File)}:{one.Line}: {one.loss}."));
    }
}
