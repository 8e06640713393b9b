using Almanac.Models.Dynamics;
using Almanac.Models.Results;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Systems;

/// <summary>A system's estimates.</summary>
/// <param name="Layout">The system.</param>
/// <param name="Equations">Its data.</param>
/// <param name="Parameters">For each equation, the coefficients of its terms and then those of its error.</param>
/// <param name="Uncertainty">Their covariance, equation after equation.</param>
internal sealed record SystemEstimate(SystemLayout Layout, IReadOnlyList<EquationData> Equations, double[][] Parameters, Matrix<double> Uncertainty)
{
    /// <summary>The Gauss-Newton steps taken; null if the errors are white noise.</summary>
    public int? Iterations { get; init; }

    public bool HasConverged { get; init; } = true;

    public double[][] Shocks { get; } = [.. Equations.Zip(Parameters, (equation, parameters) => equation.Shocks(parameters))];

    public int Observations => Shocks[0].Length;

    public Matrix<double> ShockCovariance => ErrorCovariance.Of(Shocks, equation => Observations - Parameters[equation].Length);

    public DynamicSystem System => At(Parameters);

    /// <summary>The equations without their errors' dynamics.</summary>
    public DynamicSystem Skeleton => Layout.Build(Parameters, null, ShockCovariance);

    /// <summary>The full-information log-likelihood at these estimates, which need not maximise it. Null if the shocks are collinear.</summary>
    public double? LogLikelihood => ErrorCovariance.LogLikelihood(Shocks) + (Observations * Math.Log(Math.Abs(Skeleton.Own.At(0).Determinant())));

    /// <summary>The systems that lie that many standard errors away, along each independent direction of the estimates.</summary>
    public IEnumerable<DynamicSystem> Perturbed(double step) => ErrorCovariance.Root(Uncertainty).EnumerateColumns().Select(direction =>
        At([.. Parameters.Select((row, equation) => row.Select((value, index) => value + (step * direction[Offset(equation) + index])).ToArray())]));

    public IEnumerable<Parameter> Rows(string unit) => Equations.SelectMany((equation, row) =>
        equation.Terms.Select(term => term.Column.Name).Concat(equation.Error.Terms.Select(term => $"error.{term.Name}")).Select((name, index) =>
            new Parameter(unit, $"{equation.Name}.{name}", Parameters[row][index], Math.Sqrt(Uncertainty[Offset(row) + index, Offset(row) + index]))));

    private int Offset(int equation) => Parameters.Take(equation).Sum(row => row.Length);

    private DynamicSystem At(double[][] parameters) =>
        Layout.Build(
            parameters, [.. Equations.Zip(parameters, (equation, row) => equation.Error.Polynomials(row.AsSpan(equation.Terms.Count)))], ShockCovariance);
}
