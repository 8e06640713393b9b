using Almanac.Models.Regression.Designs;
using Almanac.Models.Regression.Estimation;
using Almanac.Models.Results;
using Almanac.Series;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.Regression.Reporting;

/// <summary>
/// Whether to pool (Zellner and Palm 2004, ch. 18), judged on fixed coefficients among the units that can be estimated alone. The error
/// covariance is the model's under sur and gls, and otherwise one variance for all.
/// </summary>
internal static class Poolability
{
    private const double Level = 0.05;

    public static ModelResult Of(Design design, double shrinkage, CancellationToken cancellation)
    {
        var panel = PanelEvidence.Unpooled(design);
        int[] units = [.. Enumerable.Range(0, design.Units.Count)
            .Where(unit => panel.Own[unit].Evidence is { SumOfSquares: > 0 } own && UnitEstimate.LeastSquares(own, design.Names).Problem is null)];
        if (units.Length < 2 || design.Specification.Settings.Method != RegressionMethod.Ols)
        {
            return new();
        }

        var errors = design.Specification.Settings.Pooling.WeighsErrors ? CorrelatedErrors.Of(panel, shrinkage) : null;
        Block[] Blocks(Sharing sharing) => errors is null
            ? [.. units.Select(unit => new Block([unit], panel.Own[unit].Evidence.Reordered(sharing.Order)))]
            : [.. errors.Select(block => block.Weigh(sharing, cancellation))];
        Sharing nothing = new(design.Width, []), restriction = new(design.Width, design.Specification.Pooled);
        var apart = Blocks(nothing);
        JointFit free = new(apart, nothing), pooled = new(Blocks(restriction), restriction);

        int restrictions = free.Size - pooled.Size, freedom = free.Count - free.Size;
        var f = Math.Max(0, pooled.SumOfSquares - free.SumOfSquares) / restrictions / (free.SumOfSquares / freedom);
        double Trace(JointFit fit) => units.Sum(unit => fit.Unscaled(unit).Where((_, cell) => cell % (design.Width + 1) == 0).Sum());
        var theta = (Trace(free) - Trace(pooled)) / apart.Max(block => block.Evidence.LargestVariance()) / 2;

        // McElroy's criteria each say that pooling lowers a mean squared error while the non-centrality is below some bound.
        Diagnostic Test(string name, double bound) =>
            new(Panel.NoUnit, name, null, f) { Df = restrictions, PValue = NoncentralTail(f, restrictions, freedom, Math.Max(0, bound)) };
        Diagnostic exact = Test("pooling_f", 0), weakest = Test("mcelroy_second_weak", restrictions / 2.0);
        return new()
        {
            Diagnostics = [exact, Test("mcelroy_strong", 0.5), Test("mcelroy_first_weak", theta), weakest, .. BreuschPagan(panel, units)],
            Findings = [Verdict(units.Length, exact.PValue!.Value, weakest.PValue!.Value)],
        };
    }

    /// <summary>P(F > f), as a Poisson mixture of central distributions. The non-centrality is the Poisson mean, half of what some texts call so.</summary>
    public static double NoncentralTail(double f, double numerator, double denominator, double noncentrality)
    {
        double Central(int extra) => SpecialFunctions.BetaRegularized(denominator / 2, (numerator / 2) + extra, denominator / (denominator + (numerator * f)));
        var reach = 10 + (8 * Math.Sqrt(noncentrality));
        var first = (int)Math.Max(0, noncentrality - reach);
        return noncentrality == 0
            ? Central(0)
            : Math.Min(1, Enumerable.Range(first, (int)(2 * reach) + 1).Sum(extra => Poisson.PMF(noncentrality, extra) * Central(extra)));
    }

    private static string Verdict(int units, double exact, double weakest) =>
        exact >= Level ? $"Equal coefficients across the {units} units are not rejected (F test, p {Shown(exact)}), which favours pooling."
        : $"Coefficients differ across the {units} units (F test, p {Shown(exact)}), " + (weakest >= Level
            ? "but not so much that pooling is shown to raise their mean squared error."
            : $"so much that pooling raises their mean squared error (McElroy's second weak criterion, p {Shown(weakest)}).");

    private static string Shown(double p) => p < 0.001 ? "< 0.001" : $"= {p:0.000}";

    // The Lagrange multiplier test that the errors are uncorrelated between units, each pair over its common periods.
    private static Diagnostic[] BreuschPagan(PanelEvidence panel, int[] units)
    {
        var design = panel.Design;
        double[][] errors = [.. units.Select(unit =>
        {
            var residuals = design.Units[unit].Residuals(panel.Own[unit].Evidence.Solve());
            return Array.ConvertAll(design.Times, time =>
                Array.BinarySearch(design.Units[unit].Times, time) is >= 0 and var row ? residuals[row] : double.NaN);
        })];
        double[] terms = [.. errors.SelectMany((left, i) => errors.Take(i).Select(right => ScaledSquaredCorrelation(left, right))).Where(double.IsFinite)];
        double Tail() => SpecialFunctions.GammaUpperRegularized(terms.Length / 2.0, terms.Sum() / 2);
        return terms.Length == 0 ? [] : [new(Panel.NoUnit, "breusch_pagan", null, terms.Sum()) { Df = terms.Length, PValue = Tail() }];
    }

    private static double ScaledSquaredCorrelation(double[] left, double[] right)
    {
        double count = 0, cross = 0, lefts = 0, rights = 0;
        for (var period = 0; period < left.Length; period++)
        {
            if (!double.IsNaN(left[period] + right[period]))
            {
                count++;
                cross += left[period] * right[period];
                lefts += left[period] * left[period];
                rights += right[period] * right[period];
            }
        }

        return count * cross * cross / (lefts * rights);
    }
}
