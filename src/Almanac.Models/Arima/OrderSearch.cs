using Almanac.Numerics.Optimisation;

namespace Almanac.Models.Arima;

/// <summary>
/// The stepwise search of Hyndman and Khandakar (2008): from the best of a few forms, move to a better neighbour until there is none.
/// </summary>
/// <param name="variants">The regressions to choose from, on the same differenced data: with and without a constant.</param>
/// <param name="least">The lowest orders allowed.</param>
/// <param name="most">The highest.</param>
/// <param name="criterion">What is minimised.</param>
/// <param name="cancellation">Checked at every step.</param>
internal sealed class OrderSearch(
    IReadOnlyList<ArimaLikelihood> variants, ArmaForm least, ArmaForm most, InformationCriterion criterion, CancellationToken cancellation)
{
    private static readonly (int Ar, int Ma)[] Steps = [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (1, 1), (-1, 1), (1, -1)];

    private readonly SearchOptions options = new() { Tolerance = ArimaLikelihood.RoughTolerance, MaxIterations = 60, Cancellation = cancellation };
    private readonly HashSet<(int Variant, ArmaForm Form)> tried = [];
    private (int Variant, ArmaEstimate? Estimate, double Score) best = (0, null, double.PositiveInfinity);

    /// <summary>The chosen variant and its estimate, found only roughly.</summary>
    public (int Variant, ArmaEstimate Estimate) Run()
    {
        foreach (var form in new ArmaForm[] { least, new(1, 0, 1, 0), new(0, 1, 0, 1), new(2, 2, 1, 1) })
        {
            Improves(0, form);
        }

        while (Neighbours(best.Variant, best.Estimate!.Form).Any(neighbour => Improves(neighbour.Variant, neighbour.Form)))
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return (best.Variant, best.Estimate!);
    }

    private IEnumerable<(int Variant, ArmaForm Form)> Neighbours(int variant, ArmaForm form) =>
    [
        .. Steps.Select(step => (variant, form with { SeasonalAr = form.SeasonalAr + step.Ar, SeasonalMa = form.SeasonalMa + step.Ma })),
        .. Steps.Select(step => (variant, form with { Ar = form.Ar + step.Ar, Ma = form.Ma + step.Ma })),
        .. variants.Select((_, other) => (other, form)),
    ];

    private bool Improves(int variant, ArmaForm wanted)
    {
        var form = new ArmaForm(
            Math.Clamp(wanted.Ar, least.Ar, most.Ar),
            Math.Clamp(wanted.Ma, least.Ma, most.Ma),
            Math.Clamp(wanted.SeasonalAr, least.SeasonalAr, most.SeasonalAr),
            Math.Clamp(wanted.SeasonalMa, least.SeasonalMa, most.SeasonalMa),
            most.Season);
        var (likelihood, isFirst) = (variants[variant], best.Estimate is null);
        if (!tried.Add((variant, form)) || (!isFirst && 3 * form.Count > likelihood.Count - likelihood.Rank))
        {
            return false;
        }

        var estimate = likelihood.Maximise(form, [ArmaStarts.ByRegression(form, likelihood.WhiteNoise.Residuals)], options);
        var score = criterion.Of(estimate.Search.Value, form.Count + likelihood.Rank + 1, likelihood.Count);
        if (!isFirst && !(score < best.Score && estimate.IsWellInside))
        {
            return false;
        }

        best = (variant, estimate, score);
        return true;
    }
}
