using Almanac.Models.Arima;
using Almanac.Numerics.Regression;

namespace Almanac.Models.Systems;

/// <summary>An equation in the linear form that the shared estimators take, with the instruments that only it has.</summary>
internal sealed record LinearEquation(RegressionEquation Equation, IReadOnlyList<Regressor> OwnInstruments);

/// <summary>One equation's series over all periods, and the rows that it is estimated on.</summary>
/// <param name="Name">The variable that it explains.</param>
/// <param name="Target">Its values.</param>
/// <param name="Terms">Its regressors, each with whether it is predetermined.</param>
/// <param name="Error">The form of its error.</param>
/// <param name="Rows">They have every value, as have the lags that an AR error needs.</param>
internal sealed record EquationData(string Name, double[] Target, IReadOnlyList<(Regressor Column, bool IsPredetermined)> Terms, ArmaForm Error, int[] Rows)
{
    /// <summary>The equation as if its error were white noise.</summary>
    public LinearEquation Plain() => new(
        new(Name, OnRows(Target), [.. Terms.Select(term => OnRows(term.Column))]),
        [.. Terms.Where(term => term.IsPredetermined).Select(term => OnRows(term.Column))]);

    /// <summary>
    /// The Gauss-Newton regression at given parameters, the terms' coefficients and then the error's (Palm and Zellner 1980, section 4).
    /// Its estimates are the next parameters. What the filter adds to a regressor lies in the past, so it is an instrument too.
    /// </summary>
    public LinearEquation Linearised(double[] parameters)
    {
        const double Step = 1e-6;
        var arma = parameters[Terms.Count..];
        var errors = Errors(parameters);
        Regressor[] filtered = [.. Terms.Select(term => term.Column with { Values = Whiten(term.Column.Values, arma) })];
        Regressor[] slopes = [.. Error.Terms.Select((term, index) =>
        {
            double[] Moved(double step) => Whiten(errors, [.. arma.Select((value, other) => other == index ? value + step : value)]);
            return new Regressor($"error.{term.Name}", [.. Moved(-Step).Zip(Moved(Step), (below, above) => (below - above) / (2 * Step))]);
        })];
        Regressor[] regressors = [.. filtered, .. slopes];
        var past = Terms.Zip(filtered, (term, whitened) =>
            new Regressor($"past {whitened.Name}", [.. whitened.Values.Zip(OnRows(term.Column.Values), (all, current) => all - current)]));
        return new(
            new(Name, LeastSquares.Residuals(Whiten(errors, arma), regressors, Array.ConvertAll(parameters, value => -value)), regressors),
            [.. Plain().OwnInstruments, .. past, .. slopes]);
    }

    /// <summary>The equation's serially independent shocks on the rows.</summary>
    public double[] Shocks(double[] parameters) => Whiten(Errors(parameters), parameters[Terms.Count..]);

    public double[] OnRows(double[] series) => Array.ConvertAll(Rows, row => series[row]);

    public Regressor OnRows(Regressor column) => column with { Values = OnRows(column.Values) };

    private double[] Errors(double[] parameters) => LeastSquares.Residuals(Target, [.. Terms.Select(term => term.Column)], parameters);

    // Shocks outside the rows count as zero, so this is the likelihood given the starting values, as in the paper.
    private double[] Whiten(double[] series, double[] arma)
    {
        var (ar, ma) = Error.Polynomials(arma);
        var shocks = new double[series.Length];
        foreach (var row in Rows)
        {
            var shock = series[row];
            for (var lag = 1; lag <= Math.Min(row, Math.Max(ar.Degree, ma.Degree)); lag++)
            {
                shock += (ar[lag] == 0 ? 0 : ar[lag] * series[row - lag]) - (ma[lag] * shocks[row - lag]);
            }

            shocks[row] = shock;
        }

        return OnRows(shocks);
    }
}
