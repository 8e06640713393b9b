using Almanac.Numerics.Regression;

namespace Almanac.Models.Arima;

/// <summary>Where the search for an ARMA model's maximum begins, as unconstrained numbers.</summary>
internal static class ArmaStarts
{
    /// <summary>
    /// A mixed model's likelihood often has a second maximum near a pair of AR and MA roots that almost cancel, which no search from
    /// the middle finds. So two further starts lie on that ridge, one at each end.
    /// </summary>
    public static IEnumerable<double[]> Several(ArmaForm form, double[] series)
    {
        yield return ByRegression(form, series);
        if (form.Ma + form.SeasonalMa > 0)
        {
            yield return new double[form.Count];
        }

        if (form is { Ar: > 0, Ma: > 0 })
        {
            var pair = new ArmaForm(1, 1);
            yield return form.Adopt(pair, pair.Free([0.95, -0.9]));
            yield return form.Adopt(pair, pair.Free([-0.9, 0.85]));
        }
    }

    /// <summary>Hannan and Rissanen (1982): regress the series on its lags and on the lagged errors of a long autoregression.</summary>
    public static double[] ByRegression(ArmaForm form, double[] series)
    {
        var terms = form.Terms.ToList();
        if (terms.Count == 0)
        {
            return [];
        }

        try
        {
            var reach = Math.Min(series.Length / 4, 2 * Math.Max(4, terms.Max(term => term.Lag)));
            var errors = terms.TrueForAll(term => term.IsAr) || reach == 0
                ? series
                : LeastSquares.Fit(series, [.. Enumerable.Range(1, reach).Select(lag => Lagged(series, lag))]).Residuals;
            return form.Free(LeastSquares.Fit(series, [.. terms.Select(term => Lagged(term.IsAr ? series : errors, term.Lag))]).Coefficients);
        }
        catch (CollinearityException)
        {
            // A short series, or regular lags that reach the seasonal ones: the maximum may still exist.
            return new double[form.Count];
        }
    }

    private static Regressor Lagged(double[] series, int lag) => new("", [.. series.Select((_, period) => period >= lag ? series[period - lag] : 0)]);
}
