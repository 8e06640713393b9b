using Almanac.Models.Distributions;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Regression.Estimation;

/// <summary>One unit's coefficients, or the reason that it has none. Their uncertainty is computed on demand, since tuning seldom needs it.</summary>
internal sealed class UnitEstimate
{
    private readonly Func<Uncertainty>? assess;

    public UnitEstimate(double[] coefficients, Func<Uncertainty> assess) => (Coefficients, this.assess) = (coefficients, assess);

    private UnitEstimate(string problem) => (Coefficients, Problem) = ([], problem);

    public double[] Coefficients { get; }

    public string? Problem { get; }

    /// <summary>Whether the problem lies in the choice of regressors and not in a lack of data.</summary>
    public bool IsMisspecified { get; private init; }

    public Uncertainty Uncertainty => field ??= assess!();

    public static UnitEstimate TooFew(int count, int coefficients) =>
        new($"{count} complete observations, and {coefficients} coefficients need {coefficients + StudentPredictive.LeastFreedom}");

    public static UnitEstimate Misspecified(string problem) => new(problem) { IsMisspecified = true };

    public static UnitEstimate LeastSquares(Evidence evidence, IReadOnlyList<string> names) =>
        evidence.Count < evidence.Size + StudentPredictive.LeastFreedom ? TooFew(evidence.Count, evidence.Size)
        : evidence.FirstDependent() >= 0 ? Misspecified(evidence.Dependence(names))
        : new(evidence.Solve(), () => Uncertainty.Of(evidence, evidence.SumOfSquares, evidence.Size, evidence.Unscaled()));

    public UnitEstimate With(Func<Uncertainty, Uncertainty> change) => Problem is null ? new(Coefficients, () => change(Uncertainty)) : this;
}

/// <summary>What a Student-t predictive density needs beyond the coefficients.</summary>
/// <param name="Variance">s², the error variance.</param>
/// <param name="Freedom">Its degrees of freedom, a whole number.</param>
/// <param name="Parameters">The effective number of coefficients estimated from the unit's own data.</param>
/// <param name="Covariance">Of the coefficients, row by row, in the period <see cref="AsOf"/>.</param>
internal sealed record Uncertainty(double Variance, double Freedom, double Parameters, double[] Covariance)
{
    public int AsOf { get; init; }

    /// <summary>What each later period adds to the covariance; null for fixed coefficients.</summary>
    public double[]? Step { get; init; }

    /// <summary>The variances over s² of a unit's passing departures from the coefficients; null if there are none.</summary>
    public double[]? Scatter { get; init; }

    public static Uncertainty Of(Evidence evidence, double sumOfSquares, double parameters, double[] unscaled) =>
        Of(sumOfSquares / evidence.Divisor(parameters), evidence.Freedom(parameters), parameters, unscaled);

    public static Uncertainty Of(double variance, double freedom, double parameters, double[] unscaled) =>
        new(variance, Math.Max(StudentPredictive.LeastFreedom, Math.Round(freedom)), parameters, Array.ConvertAll(unscaled, cell => variance * cell));

    /// <summary>1 + x'Sx, the error variance over s² where coefficients scatter.</summary>
    public static double Inflation(double[]? scatter, ReadOnlySpan<double> x)
    {
        var sum = 1.0;
        for (var column = 0; scatter is not null && column < x.Length; column++)
        {
            sum += scatter[column] * x[column] * x[column];
        }

        return sum;
    }

    public double Noise(ReadOnlySpan<double> x) => Variance * Inflation(Scatter, x);

    /// <summary>The covariance of two coefficients in a period.</summary>
    public double Between(int cell, int time) => Covariance[cell] + (Step is null ? 0 : Math.Max(0, time - AsOf) * Step[cell]);

    /// <summary>The covariance that the coefficients bring to two forecasts, the earlier of them for the period <paramref name="time"/>.</summary>
    public double Between(ReadOnlySpan<double> left, ReadOnlySpan<double> right, int time)
    {
        var sum = 0.0;
        for (var i = 0; i < left.Length; i++)
        {
            for (var j = 0; j < right.Length; j++)
            {
                sum += left[i] * Between((i * left.Length) + j, time) * right[j];
            }
        }

        return sum;
    }
}
