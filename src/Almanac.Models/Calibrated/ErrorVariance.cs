namespace Almanac.Models.Calibrated;

/// <summary>Weighted past errors at one lead.</summary>
internal sealed class ErrorVariance(double[] errors, double[] weights, bool robust)
{
    private const double Cap = 2.5;

    // E[min(z², 2.5²)] for a standard normal, which makes the capped estimate consistent.
    private const double CappedMean = 0.977559983;

    // Every unit that shares these errors asks the same question.
    private (double Variance, double Weight, double Answer)? last;

    /// <summary>How many errors they count as.</summary>
    public double Weight { get; } = weights.Sum();

    /// <summary>Their mean square, averaged with a prior variance. The robust form is Huber's (1964) proposal 2, round zero.</summary>
    public double With(double priorVariance, double priorWeight)
    {
        if (last is { } known && (known.Variance, known.Weight) == (priorVariance, priorWeight))
        {
            return known.Answer;
        }

        double Update(double ceiling, double consistency)
        {
            var sum = 0.0;
            for (var index = 0; index < errors.Length; index++)
            {
                sum += weights[index] * Math.Min(errors[index] * errors[index], ceiling);
            }

            return ((priorWeight * priorVariance) + (sum / consistency)) / (priorWeight + Weight);
        }

        // From the uncapped value each step is lower than the last, down to the largest solution.
        var variance = Update(double.PositiveInfinity, robust ? CappedMean : 1);
        for (var (step, previous) = (0, double.PositiveInfinity); robust && step < 500 && previous - variance > 1e-12 * variance; step++)
        {
            (previous, variance) = (variance, Update(Cap * Cap * variance, CappedMean));
        }

        last = (priorVariance, priorWeight, variance);
        return variance;
    }
}
