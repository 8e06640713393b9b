using Almanac.Models.Results;
using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;
using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.Arima;

/// <summary>An estimated regression with ARIMA errors.</summary>
internal sealed class ArimaFit
{
    private readonly ArimaLikelihood likelihood;
    private readonly RegressionFit? regression;

    /// <summary>If the model has a constant, it is the likelihood's first regressor.</summary>
    public ArimaFit(ArimaLikelihood likelihood, ArmaEstimate estimate, Differencing differencing, bool hasConstant)
    {
        (this.likelihood, Estimate, Differencing, HasConstant) = (likelihood, estimate, differencing, hasConstant);
        (Ar, Ma) = estimate.Polynomials;
        Profile = likelihood.At(Ar, Ma) ?? throw new ArithmeticException("the likelihood exists at none of the starts; difference the series once more");
        regression = Profile.Regressors.Count > 0 ? LeastSquares.Fit(Profile.Target, Profile.Regressors) : null;
    }

    public ArmaEstimate Estimate { get; }

    public Differencing Differencing { get; }

    public bool HasConstant { get; }

    /// <summary>The stationary autoregression, without the differences.</summary>
    public LagPolynomial Ar { get; }

    public LagPolynomial Ma { get; }

    public Profile Profile { get; }

    /// <summary>The shock's variance; 0 for a deterministic series.</summary>
    public double Variance => likelihood.IsExact ? 0 : Profile.Variance;

    /// <summary>The mean of the differenced series, given the regressors.</summary>
    public double Constant => HasConstant ? regression!.Coefficients[0] : 0;

    /// <summary>The regressors' coefficients.</summary>
    public double[] Slopes => regression?.Coefficients[(HasConstant ? 1 : 0)..] ?? [];

    public string Name => Estimate.Form.Describe(Differencing) + (HasConstant ? " with a constant" : "");

    /// <summary>The series that the differences turn into ones: a constant, a time trend and so on.</summary>
    public static Regressor ConstantTerm(Differencing differencing, int periods) =>
        new("constant", LagPolynomial.One.Over(differencing.Polynomial * LagPolynomial.Differences(1), periods));

    /// <summary>The joint distribution of the last <paramref name="steps"/> values, given all that are not NaN, with the coefficients taken as known.</summary>
    /// <param name="values">The series less the regressors' effects, from any start.</param>
    /// <param name="steps">How many periods at its end to predict.</param>
    public JointNormal Predict(double[] values, int steps)
    {
        StateLimit.Check(ArimaStates.Count(Ar, Ma, Differencing.Polynomial), values.Length);
        var trend = Array.ConvertAll(ConstantTerm(Differencing, values.Length).Values, value => Constant * value);
        var smoother = new Smoother(ArimaStates.Build(Ar, Ma, Differencing.Polynomial, 1), [.. values.Zip(trend, (value, mean) => value - mean)]);
        var joint = smoother.Predict([.. Enumerable.Range(values.Length - steps, steps).Select(period => (period, 0))]);
        return joint.Covariance.All(double.IsFinite)
            ? new([.. joint.Mean.Zip(trend[^steps..], (deviation, mean) => deviation + mean)], Array.ConvertAll(joint.Covariance, value => Variance * value))
            : throw new MissingDataException("some season has never been observed, so seasonal differences cannot forecast it");
    }

    /// <summary>The same model without regressors, estimated on other values from this estimate.</summary>
    public ArimaFit Refit(double[] values, SearchOptions options)
    {
        var other = new ArimaLikelihood(values, HasConstant ? [ConstantTerm(Differencing, values.Length)] : [], Differencing.Polynomial);
        return new(other, other.IsExact ? Estimate : other.Maximise(Estimate.Form, [Estimate.Search.Point], options), Differencing, HasConstant);
    }

    public Fit Summary(string unit) => new(unit, Estimate.Search.Status == SearchStatus.Converged ? FitStatus.Converged : FitStatus.IterationLimit)
    {
        Iterations = Estimate.Search.Iterations,
        LogLikelihood = likelihood.IsExact ? null : Profile.LogLikelihood,
        ParameterCount = Estimate.Form.Count + Profile.Regressors.Count + 1,
        Observations = likelihood.Count,
        Message = Name,
    };

    // With the regression concentrated out, the inverse Hessian gives it its GLS variance plus what it inherits from the ARMA coefficients.
    public IEnumerable<Parameter> Parameters(string unit, CancellationToken cancellation)
    {
        var (form, coefficients) = (Estimate.Form, Estimate.Coefficients);
        double[] Report(double[] free)
        {
            var moved = new ArimaFit(likelihood, new(form, Estimate.Search with { Point = free }), Differencing, HasConstant);
            return [.. moved.Estimate.Coefficients, .. moved.regression?.Coefficients ?? [], moved.Variance];
        }

        var errors = StandardErrors.Of(likelihood.Objective(form), Estimate.Search.Point, Report, cancellation);
        double Total(double variance, double? inherited) => Math.Sqrt(variance + Math.Pow(inherited ?? 0, 2));
        return
        [
            .. Profile.Regressors.Select((regressor, index) =>
                new Parameter(
                    unit, regressor.Name, regression!.Coefficients[index], Total(Variance * regression.Unscaled[index, index], errors[form.Count + index]))),
            .. form.Terms.Select((term, index) =>
                new Parameter(unit, term.Name, coefficients[index], form.IsOnEdge(Estimate.Search.Point, index) ? null : errors[index])),
            new(unit, "variance", Variance, Total(2 * Variance * Variance / likelihood.Count, errors[^1])),
        ];
    }
}
