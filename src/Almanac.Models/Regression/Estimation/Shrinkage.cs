using Almanac.Models.Distributions;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Regression.Estimation;

/// <summary>
/// A unit's coefficients drawn towards a centre. Each estimate is the posterior mean under a normal prior, whose posterior covariance it
/// carries together with the centre's own uncertainty. The error variance stays the unit's, from its residuals at the shrunk coefficients.
/// </summary>
internal static class Shrinkage
{
    /// <summary>(b_i + γ b) / (1 + γ), from Zellner's g-prior (Zellner and Palm 2004, ch. 14).</summary>
    public static UnitEstimate Gamma(Evidence evidence, UnitEstimate own, UnitEstimate centre, double gamma)
    {
        if (gamma == 0 || own.Problem is not null || centre.Problem is not null)
        {
            return gamma == 0 || own.Problem is not null ? own : centre;
        }

        var weight = gamma / (1 + gamma);
        var coefficients = new double[evidence.Size];
        for (var column = 0; column < coefficients.Length; column++)
        {
            coefficients[column] = double.Lerp(own.Coefficients[column], centre.Coefficients[column], weight);
        }

        return new(coefficients, () =>
        {
            var parameters = ((1 - weight) * evidence.Size) + (weight * centre.Uncertainty.Parameters);
            var given = Uncertainty.Of(evidence, evidence.SumOfSquaresAt(coefficients), parameters, evidence.Unscaled());
            double Blend(double unit, double pooled) => ((1 - weight) * unit) + (weight * weight * pooled);
            return given with { Covariance = [.. given.Covariance.Zip(centre.Uncertainty.Covariance, Blend)] };
        });
    }

    /// <summary>(X'X + λI)⁻¹(X'y + λb) with the penalty on some columns (Lindley and Smith 1972); ridge regression when there is no centre.</summary>
    public static UnitEstimate Penalised(Evidence evidence, UnitEstimate? centre, double penalty, int[] columns, IReadOnlyList<string> names)
    {
        var free = evidence.Size - columns.Length;
        if (penalty == 0 || centre?.Problem is not null || evidence.Count < free + StudentPredictive.LeastFreedom)
        {
            return penalty == 0 ? UnitEstimate.LeastSquares(evidence, names)
                : centre?.Problem is not null ? centre
                : UnitEstimate.TooFew(evidence.Count, free);
        }

        var posterior = evidence.Copy();
        foreach (var column in columns)
        {
            posterior.AddPrior(column, centre?.Coefficients[column] ?? 0, penalty);
        }

        return posterior.FirstDependent() >= 0 ? UnitEstimate.Misspecified(posterior.Dependence(names)) : new(posterior.Solve(), () =>
        {
            var unscaled = posterior.Unscaled();
            var parameters = evidence.Size - (penalty * columns.Sum(column => unscaled[column * (evidence.Size + 1)]));
            var given = Uncertainty.Of(evidence, evidence.SumOfSquaresAt(posterior.Solve()), parameters, unscaled);
            if (centre is null)
            {
                return given;
            }

            // How far each coefficient moves with each of the centre's.
            double[][] pull = [.. unscaled.Chunk(evidence.Size)
                .Select(row => row.Select((cell, column) => columns.Contains(column) ? penalty * cell : 0).ToArray())];
            return given with
            {
                Covariance = [.. given.Covariance.Select((own, cell) =>
                    own + centre.Uncertainty.Between(pull[cell / pull.Length], pull[cell % pull.Length], 0))],
            };
        });
    }
}
