using System.Numerics.Tensors;
using Almanac.Models.Distributions;
using Almanac.Models.Regression.Designs;
using Almanac.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Regression.Estimation;

/// <summary>A structural equation with endogenous regressors, for one unit or several stacked (Zellner and Palm 2004, ch. 24).</summary>
internal sealed class Instrumented
{
    private readonly Design design;
    private readonly double[] target;
    private readonly Regressor[] regressors;
    private readonly Regressor[] instruments;
    private readonly int[] endogenous;

    public Instrumented(Design design, IReadOnlyList<(UnitRows Rows, int Count)> units)
    {
        double[] Stack(Func<UnitRows, double[]> column) => [.. units.SelectMany(unit => column(unit.Rows).Take(unit.Count))];
        var listed = units[0].Rows.Instruments;
        (this.design, target) = (design, Stack(rows => rows.Y));
        regressors = [.. design.Names.Select((name, column) => new Regressor(name, Stack(rows => rows.Column(column))))];
        endogenous = [.. design.Specification.Terms.Where(term => term.Kind != TermKind.Midas).SelectMany(term => term.Columns)
            .Where(column =>
                design.Names[column].EndsWith("[0]", StringComparison.Ordinal) && listed.All(instrument => instrument.Name != design.Names[column]))];
        instruments =
        [
            .. regressors.Where((_, column) => !endogenous.Contains(column)),
            .. listed.Select((instrument, index) => instrument with { Values = Stack(rows => rows.Instruments[index].Values) }),
        ];
    }

    /// <summary>The estimate, and evidence with the same centre and covariance, which shrinkage treats like that of least squares.</summary>
    public (UnitEstimate Estimate, Evidence? Evidence) Fit()
    {
        var needed = Math.Max(design.Width, instruments.DistinctBy(instrument => instrument.Name).Count());
        if (target.Length < needed + StudentPredictive.LeastFreedom)
        {
            return (UnitEstimate.TooFew(target.Length, needed), null);
        }

        try
        {
            var (settings, equation) = (design.Specification.Settings, new KClass(target, regressors, instruments));
            var fit = settings.Method switch
            {
                RegressionMethod.Liml => equation.Liml(),
                RegressionMethod.Melo => equation.Melo(settings.MeloWeight ?? KClass.UsualMeloWeight, normalErrors: false),
                _ => equation.TwoStage(),
            };
            var precision = fit.Unscaled.Inverse();
            var moments = precision.Append(precision * Vector<double>.Build.Dense(fit.Coefficients).ToColumnMatrix());
            var evidence = Evidence.FromMoments([.. moments.ToRowMajorArray(), .. new double[design.Width + 1]],
                design.Width, target.Length, fit.SumOfSquares);
            return (UnitEstimate.LeastSquares(evidence, design.Names), evidence);
        }
        catch (CollinearityException problem)
        {
            return (UnitEstimate.Misspecified(problem.Message), null);
        }
    }

    /// <summary>
    /// The regression of the equation's error on the surprises in the endogenous regressors (eq. 3.4): a slope for each column, and the
    /// share of the error's variance that is left. A forecast of such a regressor that proves too low thus says something of the error too.
    /// </summary>
    public (double[] Slopes, double Unexplained) Feedback(double[] coefficients)
    {
        var (space, slopes) = (ColumnSpace.SpannedBy(instruments), new double[design.Width]);
        Regressor[] surprises = [.. endogenous.Select(column => regressors[column] with { Values = space.Residuals(regressors[column].Values) })];
        if (surprises.Length == 0 || target.Length < space.Rank + surprises.Length + StudentPredictive.LeastFreedom
            || ColumnSpace.SpannedBy(surprises).Rank < surprises.Length)
        {
            return (slopes, 1);
        }

        var errors = LeastSquares.Residuals(target, regressors, coefficients);
        var fit = LeastSquares.Fit(errors, surprises);
        foreach (var (index, column) in endogenous.Index())
        {
            slopes[column] = fit.Coefficients[index];
        }

        return (slopes, fit.SumOfSquares / Math.Max(double.Epsilon, TensorPrimitives.SumOfSquares<double>(errors)));
    }
}
