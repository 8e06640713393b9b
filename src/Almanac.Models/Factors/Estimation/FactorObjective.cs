using Almanac.Models.Factors.Data;
using Almanac.Models.Factors.Likelihood;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Estimation;

/// <summary>
/// What estimation maximises, with a count of the E-steps spent on it. It is the log-likelihood, and with trends the marginal one of
/// Francke, Koopman and de Vos (2010): the diffuse likelihood itself grows without bound as a trend's loadings go to 0.
/// </summary>
internal sealed class FactorObjective(FactorStructure structure, FactorPanel panel, int limit, CancellationToken cancellation)
{
    private readonly FactorSystem system = new(structure, panel);
    private readonly BlockShape? trends = Array.Find(structure.Blocks, block => block.IsTrend);

    public FactorStructure Structure => structure;

    public int Steps { get; private set; }

    public bool IsSpent => Steps >= limit;

    /// <summary>One E-step. It is −∞ where the model does not exist, and everywhere once the steps are spent.</summary>
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        cancellation.ThrowIfCancellationRequested();
        if (IsSpent)
        {
            return double.NegativeInfinity;
        }

        Steps++;
        var value = system.Evaluate(point, gradient);
        return double.IsFinite(value) && value + TrendVolume(point, gradient) is var marginal && double.IsFinite(marginal) ? marginal : double.NegativeInfinity;
    }

    /// <summary>At the point of the last <see cref="Evaluate"/>.</summary>
    public Information Information(ReadOnlySpan<double> point, bool observed) => system.Information(point, observed);

    /// <summary>Turns a value of the objective into the exact diffuse log-likelihood, for trends with shocks of variance 1.</summary>
    public double LogLikelihood(double[] point, double value) =>
        trends is null ? value : value - TrendVolume(point, new double[point.Length]) - BlockDynamics.Read(trends, point).ShockRoot.Diagonal().Sum(Math.Log);

    /// <summary>The objective about a point, in coordinates of some <paramref name="unit"/> standard errors. Null if it does not exist there.</summary>
    public RoundCoordinates? About(double[] point, double unit) =>
        double.IsFinite(Evaluate(point, new double[point.Length])) ? new(this, point, Information(point, observed: true), unit) : null;

    // ½ log |P'P| for the trends' loadings P, which come first in every series' parameters.
    private double TrendVolume(ReadOnlySpan<double> point, Span<double> gradient)
    {
        if (trends is null)
        {
            return 0;
        }

        var loadings = Matrix<double>.Build.Dense(trends.Count, structure.Series.Length);
        for (var series = 0; series < structure.Series.Length; series++)
        {
            point.Slice(structure.Series[series].Offset, trends.Count).CopyTo(loadings.AsColumnMajorArray().AsSpan(series * trends.Count));
        }

        var root = BlockDynamics.Root(loadings.TransposeAndMultiply(loadings));
        var whitener = BlockDynamics.InverseOfRoot(root);
        var slopes = whitener.TransposeThisAndMultiply(whitener * loadings).AsColumnMajorArray();
        for (var series = 0; series < structure.Series.Length; series++)
        {
            Kernel.Add(gradient.Slice(structure.Series[series].Offset, trends.Count), 1, slopes.AsSpan(series * trends.Count, trends.Count));
        }

        return root.Diagonal().Sum(Math.Log);
    }
}

/// <summary>The objective in coordinates that are 0 at a centre, and in which its curvature there is about the same in all directions.</summary>
internal sealed class RoundCoordinates(FactorObjective objective, double[] centre, Information information, double unit) : IObjective
{
    public double[] Parameters(ReadOnlySpan<double> point)
    {
        double[] parameters = [.. centre];
        Kernel.Add(parameters, unit, information.Move(point));
        return parameters;
    }

    public double Value(ReadOnlySpan<double> point) => Gradient(point, new double[point.Length]);

    public double Gradient(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var value = objective.Evaluate(Parameters(point), gradient);
        var slopes = information.Slopes(gradient);
        gradient.Clear();
        Kernel.Add(gradient, unit, slopes);
        return value;
    }
}
