using System.Numerics.Tensors;
using Almanac.Models.Regression.Designs;
using Almanac.Series;

namespace Almanac.Models.Regression.Forecasting;

/// <summary>What is known or forecast of one unit's regressors, and so which lags each step can use.</summary>
internal sealed class Outlook(Specification specification, TimeSeries target, Projection[] projections, EstimationSample sample)
{
    // Shocks can be paired only at one frequency, so months give way to the target's periods if another input has those.
    private readonly Projection[] terms = projections.Where(term => term.HasForecast).DistinctBy(term => term.Driver.Known.Frequency).Count() > 1
        ? [.. projections.Select(term => term.SelfDriven())]
        : projections;

    private double[][]? directions;

    public TimeSeries Target => target;

    public IReadOnlyList<Projection> Terms => terms;

    /// <summary>The correlation of two terms' forecast errors.</summary>
    public double Correlation(int left, int right)
    {
        if (left == right)
        {
            return 1;
        }

        directions ??= Comovement.Directions([.. terms.Select(term => term.HasForecast ? term.Driver.Known : TimeSeries.Empty(target.Frequency))], sample);
        return TensorPrimitives.Dot<double>(directions[left], directions[right]);
    }

    /// <summary>The layout of each step. The leading steps that equal the first are iterated; every other is a direct regression.</summary>
    public Layout[] Plan(int horizon)
    {
        var layouts = new Layout[horizon];
        var iterating = specification.Settings.Steps == StepMethod.Auto;
        for (var step = 0; step < horizon; step++)
        {
            var period = target.End + step + 1;
            iterating &= step == 0 || Reach(period, ownLagsKnown: true) == layouts[0];
            layouts[step] = Reach(period, iterating);
        }

        return layouts;
    }

    /// <summary>Why the first step cannot be forecast as the settings ask, or null.</summary>
    public string? Obstacle()
    {
        if (target.IsEmpty)
        {
            return $"'{specification.Settings.Target}' has no values";
        }

        var shifts = Reach(target.End + 1, ownLagsKnown: true).Shifts;
        foreach (var (index, term) in specification.Terms.Index())
        {
            if (terms[index].Known.IsEmpty)
            {
                return $"'{term.Formula}' has no values";
            }

            if (shifts[index] > 0 && term.Kind != TermKind.Midas && specification.Settings.Steps == StepMethod.Auto)
            {
                var cure = specification.Settings.Inputs.TryGetValue(term.Formula, out var model) ? $", and the model '{model}' has no forecast of it"
                    : term.Kind == TermKind.Bridge ? ", and too few values to complete it"
                    : "; name a model for it under 'inputs', or set 'steps: direct' to use its older values";
                return $"'{term.Formula}' has no value for {target.End + 1 - term.Lags.Min()}{cure}";
            }
        }

        return null;
    }

    private Layout Reach(Period period, bool ownLagsKnown) => new([.. specification.Terms.Select((term, index) =>
    {
        var missing = period.LastIn(terms[index].Known.Frequency) - terms[index].End;
        return term.Kind == TermKind.Own && ownLagsKnown ? 0 : Math.Max(0, term.Kind == TermKind.Midas ? missing : missing - term.Lags.Min());
    })]);
}
