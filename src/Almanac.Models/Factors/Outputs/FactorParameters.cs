using Almanac.Models.Factors.Estimation;
using Almanac.Models.Factors.Likelihood;
using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Factors.Outputs;

/// <summary>The parameters under their names and the chosen identification, in the scaled series' units.</summary>
internal static class FactorParameters
{
    // Beyond this the Hessian would take many times as long as the estimation.
    private const int MostForErrors = 300;

    public static IEnumerable<Parameter> Of(FactorPlan plan, FittedFactors fitted, string unit, List<string> warnings)
    {
        var (structure, settings) = (fitted.Structure, plan.Settings);
        IEnumerable<(string Name, double Value)> Named(double[] point) =>
            Name(structure, Identification.Apply(structure, point, settings.Identification), settings.Identification);
        var (named, errors) = (Named(fitted.Point).ToList(), default(double?[]));
        if (fitted.Status == FitStatus.Converged && settings.Method != FactorMethod.TwoStep
            && (settings.StandardErrors ?? structure.FreeParameters <= MostForErrors))
        {
            var objective = new FactorObjective(structure, fitted.Panel.Excluding(plan.Context.Sample), int.MaxValue, plan.Context.Cancellation);
            errors = objective.About(fitted.Point, 100) is { } round
                ? StandardErrors.Of(round, new double[structure.Size], point => [.. Named(round.Parameters(point)).Select(one => one.Value)])
                : null;
        }

        if (settings.StandardErrors == true && errors?.Any(error => error is not null) != true)
        {
            warnings.Add("there are no standard errors, since the fit is not at a maximum inside the model's domain");
        }

        // An own term that has all but vanished has no dynamics to speak of either.
        var onFloor = structure.Series.Where(shape => shape.IsOnFloor(fitted.Point))
            .SelectMany(shape => Name(shape, fitted.Point).Skip(shape.LoadingCount)).Select(one => one.Name).ToHashSet();
        return
        [
            .. named.Select((one, index) => new Parameter(unit, one.Name, one.Value, onFloor.Contains(one.Name) ? null : errors?[index])),
            .. fitted.Panel.Indicators.SelectMany(one =>
                new Parameter[] { new(unit, $"mean.{one.Name}", one.Scaling.Mean), new(unit, $"scale.{one.Name}", one.Scaling.Scale) }),
        ];
    }

    /// <summary>
    /// The Φ and Θ, lags side by side, of f(t) = Φ1 f(t−1) + … + u(t) + Θ1 u(t−1) + …. The search has the moving average act after the
    /// autoregression, M(L) A(L)⁻¹, which keeps the system sparse. Both are one process if Φ(L) M(L) = Θ(L) A(L).
    /// </summary>
    public static (Matrix<double> Ar, Matrix<double> Ma) Varma(BlockDynamics dynamics)
    {
        var (size, p, q) = (dynamics.Shape.Count, dynamics.Shape.Order, dynamics.Shape.MaOrder);
        if (size == 1 || p == 0 || q == 0)
        {
            return (dynamics.Lags, dynamics.MovingAverage);
        }

        var identity = Matrix<double>.Build.DenseIdentity(size);
        var (ar, ma) = (identity.Append(-dynamics.Lags), identity.Append(dynamics.MovingAverage));
        var (products, sums) = (Matrix<double>.Build.Dense(size * (p + q), size * (p + q)), Matrix<double>.Build.Dense(size, size * (p + q)));
        for (var lag = 0; lag < p + q; lag++)
        {
            products.SetSubMatrix(lag * size, (lag < p ? lag : lag - p) * size, lag < p ? ma : ar);
        }

        sums.SetSubMatrix(0, 0, dynamics.Lags);
        sums.SetSubMatrix(0, 0, sums.SubMatrix(0, size, 0, size * q) + dynamics.MovingAverage);
        var both = sums * products.PseudoInverse();
        return (both.SubMatrix(0, size, 0, size * p), both.SubMatrix(0, size, size * p, size * q));
    }

    private static IEnumerable<(string Name, double Value)> Name(FactorStructure structure, double[] point, FactorIdentification identification) =>
        structure.Series.SelectMany(shape => Name(shape, point))
            .Concat(structure.Blocks.SelectMany(block => Name(BlockDynamics.Read(block, point), identification)));

    private static List<(string Name, double Value)> Name(SeriesShape shape, double[] point)
    {
        double[] ar = new double[shape.Ar], ma = new double[shape.Ma];
        Constraints.Autoregression(point.AsSpan(shape.ArOffset, shape.Ar), ar);
        Constraints.Autoregression(point.AsSpan(shape.MaOffset, shape.Ma), ma);
        var factors = shape.Blocks.SelectMany(block => Enumerable.Range(0, block.Count * (shape.LagsOn(block) + 1))
            .Select(index => block.FactorName(index % block.Count) + (index < block.Count ? "" : $"_lag{index / block.Count}")));
        return
        [
            .. factors.Select((factor, index) => ($"loading.{shape.Name}.{factor}", point[shape.Offset + index])),
            .. ar.Select((value, index) => ($"ar{index + 1}.{shape.Name}", value)),
            .. ma.Select((value, index) => ($"ma{index + 1}.{shape.Name}", -value)),
            ($"variance.{shape.Name}", shape.Variance(point)),
        ];
    }

    private static List<(string Name, double Value)> Name(BlockDynamics dynamics, FactorIdentification identification)
    {
        var (block, (ar, ma)) = (dynamics.Shape, Varma(dynamics));
        IEnumerable<(string, double)> Cells(string kind, Matrix<double> lags) => lags.EnumerateIndexed().Select(cell =>
            ($"{kind}{(cell.Item2 / block.Count) + 1}.{block.FactorName(cell.Item1)}.{block.FactorName(cell.Item2 % block.Count)}", cell.Item3));
        IEnumerable<(string, double)> Each(string kind, IEnumerable<double> values) =>
            values.Select((value, factor) => ($"{kind}.{block.FactorName(factor)}", value));
        return
        [
            .. block.IsTrend ? [] : Cells("ar", ar),
            .. Cells("ma", ma),
            .. block.HasDrift ? Each("drift", dynamics.Drift) : [],
            .. identification == FactorIdentification.Orthonormal ? Each("shock_variance", dynamics.ShockRoot.Diagonal().PointwisePower(2)) : [],
        ];
    }
}
