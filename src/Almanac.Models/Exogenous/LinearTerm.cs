using Almanac.Numerics.Polynomials;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Exogenous;

/// <summary>A regressor at one lag, named like <c>income[1]</c>.</summary>
internal sealed record LinearTerm(string Name, LinearForm Form)
{
    public static IReadOnlyList<LinearTerm> Of(IReadOnlyDictionary<Formula, IReadOnlyList<int>> regressors, LinearReader reader) =>
        [.. regressors.SelectMany(pair =>
            pair.Value.Select(lag => new LinearTerm($"{pair.Key.Text}[{lag}]", LagPolynomial.Term(1, lag) * reader.Read(pair.Key))))];

    public static IEnumerable<SettingProblem> Check(string key, IReadOnlyDictionary<Formula, IReadOnlyList<int>> regressors) => regressors
        .Where(pair => pair.Value.Count == 0 || pair.Value.Distinct().Count() < pair.Value.Count || pair.Value.Min() < 0)
        .Select(pair => new SettingProblem($"{key}.{pair.Key}", $"the lags of '{pair.Key}' must be 0 or more, each once; write them like [0, 1]"));
}
