using Almanac.Models.Arima;
using Almanac.Models.Exogenous;
using Almanac.Models.Results;
using Almanac.Numerics.Polynomials;
using Almanac.Numerics.Regression;
using Almanac.Numerics.Statistics;
using Almanac.Series;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Systems;

/// <summary>Estimates all equations on the same periods. With ARMA errors, the chosen estimator is iterated on the linearised equations.</summary>
internal sealed class SystemEstimator
{
    private const int MostSteps = 300;

    private readonly SystemSettings settings;
    private readonly SystemLayout layout;
    private readonly Func<LinearTerm, Regressor> evaluate;
    private readonly EquationData[] equations;
    private readonly Regressor[] instruments;

    /// <param name="settings">The model.</param>
    /// <param name="layout">Its terms.</param>
    /// <param name="columns">Each of the layout's variables over the same periods, with NaN where missing.</param>
    /// <param name="isIncluded">Whether a period may be estimated on. Lags may come from any period.</param>
    /// <param name="season">For seasonal errors.</param>
    /// <exception cref="MissingDataException">Too few periods are complete.</exception>
    public SystemEstimator(SystemSettings settings, SystemLayout layout, IReadOnlyList<double[]> columns, Func<int, bool> isIncluded, int season)
    {
        (this.settings, this.layout) = (settings, layout);
        evaluate = term => new(term.Name, term.Form.Evaluate(variable => columns[layout.Variables.IndexOf(variable)], columns[0].Length));
        EquationData[] whole = [.. layout.Equations.Select((equation, row) =>
            new EquationData(layout.Names[row], columns[row],
                [.. equation.Terms.Select(term => (evaluate(term), layout.IsPredetermined(term)))], equation.Error.Form(season), []))];
        Regressor[] shared = [.. layout.Instruments.Select(evaluate)];
        var needs = whole.SelectMany(equation => equation.Terms.Select(term => term.Column.Values).Append(equation.Target)
                .Select(series => (Series: series, Back: equation.Error.Ar + (season * equation.Error.SeasonalAr))))
            .Concat(shared.Select(instrument => (Series: instrument.Values, Back: 0))).ToList();
        int[] rows = [.. Enumerable.Range(0, columns[0].Length).Where(row =>
            isIncluded(row) && needs.TrueForAll(need => row >= need.Back && !need.Series.AsSpan(row - need.Back, need.Back + 1).Contains(double.NaN)))];
        equations = Array.ConvertAll(whole, equation => equation with { Rows = rows });
        instruments = Array.ConvertAll(shared, equations[0].OnRows);

        // With as many instruments as observations, two-stage least squares would silently be least squares.
        var needed = 2 + Math.Max(instruments.Length, equations.Max(equation => equation.Terms.Count + equation.Error.Count));
        if (rows.Length < needed)
        {
            throw new MissingDataException($"{rows.Length} complete observations are too few for this system, which needs {needed}"
                + (instruments.Length + 2 == needed ? "; a shorter list under 'instruments' would need fewer" : ""));
        }
    }

    /// <exception cref="CollinearityException">The message names the equation.</exception>
    public SystemEstimate Estimate(CancellationToken cancellation)
    {
        var (plain, uncertainty) = Solve(Array.ConvertAll(equations, equation => equation.Plain()));
        if (equations.All(equation => equation.Error.Count == 0))
        {
            return new(layout, equations, plain, uncertainty);
        }

        // Autocorrelation makes lagged endogenous values poor instruments, so the plain estimates may lie nearer to a false solution.
        double[][][] starts = [[.. plain.Select((coefficients, row) => Consistent(row) ?? coefficients)], plain];
        return starts.Select(start => Iterate([.. start.Select(WithError)], cancellation))
            .MaxBy(estimate => (estimate.HasConverged, Math.Round(estimate.LogLikelihood ?? 0, 3)))!;
    }

    /// <summary>Sargan's test of each equation that has more instruments than coefficients.</summary>
    public IEnumerable<Diagnostic> Overidentification(SystemEstimate estimate, string unit)
    {
        foreach (var (row, equation) in equations.Index().Where(_ => settings.IsInstrumented))
        {
            var linear = equation.Error.Count > 0 ? equation.Linearised(estimate.Parameters[row]) : equation.Plain();
            Regressor[] all = [.. instruments, .. linear.OwnInstruments];
            var (space, fit) = (ColumnSpace.SpannedBy(all), new KClass(linear.Equation.Target, linear.Equation.Regressors, all).TwoStage());
            if (space.Rank - fit.Coefficients.Length is > 0 and var freedom && fit.SumOfSquares > 0)
            {
                var test = TestResult.ChiSquared(estimate.Observations * space.Fitted(fit.Residuals).Sum(value => value * value) / fit.SumOfSquares, freedom);
                yield return new(unit, "overidentification", equation.Name, test.Statistic) { Df = freedom, PValue = test.PValue };
            }
        }
    }

    // Palm and Zellner (1980), section 4.1: current and lagged exogenous values are instruments whatever the error's process.
    private double[]? Consistent(int row)
    {
        var (equation, plain) = (equations[row], equations[row].Plain().Equation);
        var exogenous = layout.Predetermined.Where(term => !term.Form.Variables.Intersect(layout.Endogenous).Any())
            .SelectMany(term => new[] { term.Form, LagPolynomial.Term(1, 1) * term.Form })
            .Select(form => equation.OnRows(evaluate(new("", form))))
            .Select(column => column with { Values = Array.ConvertAll(column.Values, value => double.IsNaN(value) ? 0 : value) });
        try
        {
            return new KClass(plain.Target, plain.Regressors, [.. exogenous]).TwoStage().Coefficients;
        }
        catch (CollinearityException)
        {
            return null;
        }
    }

    private double[] WithError(double[] coefficients, int row)
    {
        var (form, plain) = (equations[row].Error, equations[row].Plain().Equation);
        return [.. coefficients, .. form.Constrain(ArmaStarts.ByRegression(form, LeastSquares.Residuals(plain.Target, plain.Regressors, coefficients)))];
    }

    private SystemEstimate Iterate(double[][] parameters, CancellationToken cancellation)
    {
        var (share, lastMove) = (1.0, (Vector<double>?)null);
        for (var step = 1; ; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (aim, uncertainty) = Solve(
                [.. equations.Zip(parameters, (equation, row) => equation.Error.Count > 0 ? equation.Linearised(row) : equation.Plain())]);
            var move = Vector<double>.Build.DenseOfEnumerable(aim.Zip(parameters, (to, from) => to.Zip(from, (a, b) => a - b)).SelectMany(row => row))
                .PointwiseDivide(uncertainty.Diagonal().PointwiseSqrt());
            var isStill = move.InfinityNorm() < 1e-6;
            if (isStill || step == MostSteps)
            {
                return new(layout, equations, parameters, uncertainty) { Iterations = step, HasConverged = isStill };
            }

            // Full steps can overshoot for ever with MA errors, so they are halved whenever the direction turns back.
            (share, lastMove) = (lastMove is not null && move * lastMove < 0 ? share / 2 : Math.Min(1, 1.25 * share), move);
            parameters = [.. equations.Select((equation, row) => Advance(equation, parameters[row], aim[row], share))];
        }
    }

    private static double[] Advance(EquationData equation, double[] from, double[] to, double share)
    {
        for (; share > 1e-9; share /= 2)
        {
            double[] next = [.. from.Zip(to, (a, b) => double.Lerp(a, b, share))];
            if (equation.Error.Factors(next[equation.Terms.Count..], ofAr: false).All(factor => factor.InverseRoots().All(root => root.Magnitude < 1)))
            {
                return next;
            }
        }

        return from;
    }

    private (double[][] Coefficients, Matrix<double> Covariance) Solve(LinearEquation[] linear)
    {
        var fits = Array.ConvertAll(linear, Single);
        if (settings.Method is not (SystemMethod.Sur or SystemMethod.ThreeStage))
        {
            return ([.. fits.Select(fit => fit.Coefficients)], fits.Select(fit => fit.Covariance).Aggregate((upper, lower) => upper.DiagonalStack(lower)));
        }

        var all = Array.ConvertAll(linear, one => one.Equation);
        var joint = settings.Method == SystemMethod.Sur
            ? SystemLeastSquares.Sur(all)
            : SystemLeastSquares.ThreeStage(all, [.. instruments, .. linear.SelectMany(one => one.OwnInstruments)]);
        return (joint.Coefficients, joint.Covariance);
    }

    // The joint methods begin with this too, so that a fault is reported with its equation.
    private RegressionFit Single(LinearEquation linear)
    {
        var (name, target, regressors) = linear.Equation;
        KClass Instrumented() => new(target, regressors, [.. instruments, .. linear.OwnInstruments]);
        try
        {
            return settings.Method switch
            {
                SystemMethod.Ols or SystemMethod.Sur => LeastSquares.Fit(target, regressors),
                SystemMethod.Liml => Instrumented().Liml(),
                SystemMethod.Melo => Instrumented().Melo(settings.MeloWeight ?? KClass.UsualMeloWeight, normalErrors: false),
                _ => Instrumented().TwoStage(),
            };
        }
        catch (CollinearityException problem)
        {
            throw new CollinearityException($"in the equation of '{name}': {problem.Message}");
        }
    }
}
