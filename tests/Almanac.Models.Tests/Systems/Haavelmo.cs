using Almanac.Models.Dynamics;
using Almanac.Models.Systems;
using Almanac.Series.Formulas;
using static Almanac.Models.Tests.Dynamics.Samples;

namespace Almanac.Models.Tests.Systems;

/// <summary>
/// The dynamic Haavelmo model of Zellner and Palm (1974), equations 3.2: consumption c = α(L) y + 10 + u, business saving
/// r = μ(L) (c + x) + 2 + w, and income y = c + x − r, with an autoregressive investment x.
/// </summary>
internal static class Haavelmo
{
    public const double Alpha0 = 0.4, Alpha1 = 0.3, Mu = 0.2;

    public static SystemSettings Model { get; } = WithIncomeLags(0, 1);

    public static SystemSettings WithIncomeLags(params int[] lags) =>
        Of(("c", Lags(("y", lags))), ("r", Lags(("c + x", [0])))) with { Identities = Identities(("y", "c + x - r")) };

    public static SystemSettings Of(params (string Variable, Dictionary<Formula, IReadOnlyList<int>> Terms)[] equations) => new()
    {
        Equations = equations.ToDictionary(one => Formula.Parse(one.Variable), one => (IReadOnlyDictionary<Formula, IReadOnlyList<int>>)one.Terms),
        Checks = CheckSettings.Switch(false),
    };

    public static Dictionary<Formula, Formula> Identities(params (string Variable, string Formula)[] identities) =>
        identities.ToDictionary(one => Formula.Parse(one.Variable), one => Formula.Parse(one.Formula));

    /// <summary>Solved by hand, so that the data owe nothing to the code under test. The consumption error is ARMA(1,1).</summary>
    public static (string Name, double[] Values)[] Simulate(int seed, int periods, double ar = 0, double ma = 0)
    {
        const int Settling = 60;
        var (random, count) = (new Random(seed), periods + Settling);
        double[] first = Noise(random, count), second = Noise(random, count), third = Noise(random, count);
        double[] c = new double[count], r = new double[count], y = new double[count], x = new double[count];
        var u = 0.0;
        for (var t = 1; t < count; t++)
        {
            u = (ar * u) + first[t] + (ma * first[t - 1]);
            var w = (0.2 * first[t]) + (0.5 * second[t]);
            x[t] = 10 + (0.6 * x[t - 1]) + (2 * third[t]);
            c[t] = (10 + (Alpha0 * (((1 - Mu) * x[t]) - 2 - w)) + (Alpha1 * y[t - 1]) + u) / (1 - (Alpha0 * (1 - Mu)));
            r[t] = 2 + (Mu * (c[t] + x[t])) + w;
            y[t] = c[t] + x[t] - r[t];
        }

        return [("c", c[Settling..]), ("r", r[Settling..]), ("y", y[Settling..]), ("x", x[Settling..])];
    }
}
