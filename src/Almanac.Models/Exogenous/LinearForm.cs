using Almanac.Numerics.Polynomials;

namespace Almanac.Models.Exogenous;

/// <summary>A constant plus a lag polynomial in each of some variables, which are named by the text of their formula.</summary>
internal sealed class LinearForm
{
    private readonly (string Variable, LagPolynomial Weights)[] terms;

    private LinearForm(double constant, IEnumerable<(string Variable, LagPolynomial Weights)> terms) =>
        (Constant, this.terms) = (constant, [.. terms.Where(term => !term.Weights.IsZero)]);

    public static LinearForm Zero { get; } = Of(0);

    public double Constant { get; }

    public IEnumerable<string> Variables => terms.Select(term => term.Variable);

    /// <summary>Each variable and lag that has a weight.</summary>
    public IEnumerable<(string Variable, int Lag)> Cells => terms.SelectMany(term => term.Weights.Lags.Select(lag => (term.Variable, lag)));

    public LagPolynomial this[string variable] => Array.Find(terms, term => term.Variable == variable).Weights ?? LagPolynomial.Zero;

    public static LinearForm Of(double constant) => new(constant, []);

    public static LinearForm Of(string variable, int lag = 0) => new(0, [(variable, LagPolynomial.Term(1, lag))]);

    public static LinearForm operator +(LinearForm left, LinearForm right) =>
        new(left.Constant + right.Constant, left.Variables.Union(right.Variables).Select(variable => (variable, left[variable] + right[variable])));

    public static LinearForm operator -(LinearForm left, LinearForm right) => left + (-1 * right);

    public static LinearForm operator *(double scale, LinearForm form) => new LagPolynomial(scale) * form;

    public static LinearForm operator *(LagPolynomial filter, LinearForm form) =>
        new(filter.Sum * form.Constant, form.terms.Select(term => (term.Variable, filter * term.Weights)));

    /// <summary>Its values in the last <paramref name="periods"/> of series that end together. NaN where a lag precedes a series' start.</summary>
    public double[] Evaluate(Func<string, double[]> read, int periods)
    {
        var values = Enumerable.Repeat(Constant, periods).ToArray();
        foreach (var (variable, weights) in terms)
        {
            var series = read(variable);
            foreach (var lag in weights.Lags)
            {
                for (int period = 0, source = series.Length - periods - lag; period < periods; period++, source++)
                {
                    values[period] += source < 0 ? double.NaN : weights[lag] * series[source];
                }
            }
        }

        return values;
    }
}
