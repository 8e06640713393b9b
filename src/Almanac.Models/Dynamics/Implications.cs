using Almanac.Models.Results;
using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;
using Complex = System.Numerics.Complex;

namespace Almanac.Models.Dynamics;

/// <summary>What an estimated system implies, as rows of parameters and as findings: roots, transfer functions and final equations.</summary>
internal sealed class Implications(DynamicSystem system, IReadOnlyList<string> names, IReadOnlyList<string> exogenous, string unit, int season)
{
    private const double NearOne = 1e-6;

    // A longer one is in effect a double real root.
    private const int LongestCycleYears = 25;

    /// <summary>Whether the determinant is short enough for equations to be derived from it.</summary>
    public bool AreDerivable => system.Order <= FinalEquation.MostLags;

    /// <summary>Multipliers reach five years ahead, and always to the horizon.</summary>
    public static int ResponseLags(int season, int horizon) => Math.Max(horizon, Math.Clamp(5 * season, 10, 60));

    private static IEnumerable<string> Instability(Complex[] roots) => roots is [{ Magnitude: > 1 + NearOne } largest, ..]
        ? [$"the estimates are explosive, with a root of modulus {largest.Magnitude:0.####}; distrust long horizons, or model differences"]
        : [];

    public ModelResult Roots()
    {
        var roots = system.Roots();
        var upper = roots.Where(root => root.Imaginary >= 0).ToList();
        var cycle = upper.Where(root => root.Imaginary > NearOne && 2 * Math.PI / root.Phase <= LongestCycleYears * season).Take(1)
            .Select(root => $" Its most lasting cycle takes {2 * Math.PI / root.Phase:0.#} periods, with modulus {root.Magnitude:0.###}.").FirstOrDefault();
        var unitRoots = roots.Count(root => Math.Abs(root.Magnitude - 1) <= NearOne);
        return new()
        {
            Parameters = [.. upper.SelectMany((root, index) => new Parameter[]
            {
                new(unit, $"root.{index + 1}.modulus", root.Magnitude),
                new(unit, $"root.{index + 1}.frequency", Math.Abs(root.Phase)),
            })],
            Warnings = [.. Instability(roots)],
            Findings =
            [
                (roots.Length == 0 ? "The system has no dynamics of its own: no variable feeds back on itself over time."
                    : roots[0].Magnitude > 1 + NearOne ? $"The system is explosive: its largest root has modulus {roots[0].Magnitude:0.####}."
                    : unitRoots > 0 ? $"The system has {unitRoots} unit root{(unitRoots > 1 ? "s" : "")}, so some shocks last for ever."
                    : $"The system is stable: its largest root has modulus {roots[0].Magnitude:0.###}.") + cycle,
            ],
        };
    }

    /// <summary>The reduced form and, if the system is stable, the long-run multipliers.</summary>
    public ModelResult ReducedForm()
    {
        var reduced = system.Reduced();
        var isStable = system.Roots().All(root => root.Magnitude < 1 - NearOne);
        var totals = Matrix<double>.Build.Dense(system.Size, system.Size, (row, column) => system.Own[row, column].Sum).Inverse();
        return new()
        {
            Parameters = [.. names.SelectMany((name, row) => (Parameter[])
            [
                new(unit, $"reduced.{name}.intercept", reduced.Constant[row]),
                .. names.SelectMany((other, column) => Rows($"reduced.{name}.{other}", -1 * reduced.Own[row, column], from: 1)),
                .. exogenous.SelectMany((other, column) => Rows($"reduced.{name}.{other}", reduced.Driving[row, column], from: 0)),
                .. exogenous.Where(_ => isStable).Select((other, column) =>
                    new Parameter(unit, $"long_run.{name}.{other}", totals.Row(row)
                        .Select((weight, inner) => weight * system.Driving[inner, column].Sum).Sum())),
            ])],
        };
    }

    /// <summary>Every variable's responses to impulses, each of which gives the sizes of the exogenous variables and then of the shocks.</summary>
    public IEnumerable<Response> Responses(IEnumerable<(string Name, double[] Sizes)> impulses, IReadOnlyList<int> variables, int lags)
    {
        var recursion = new Recursion(system);
        return from impulse in impulses
               let paths = recursion.Respond(impulse.Sizes, lags)
               from variable in variables
               select new Response(unit, names[variable], impulse.Name, paths[variable]);
    }

    /// <summary>The transfer functions, if there are exogenous variables, and the final equations, if their processes are given.</summary>
    public ModelResult Equations(IReadOnlyList<int> variables, IReadOnlyList<ExogenousProcess>? processes)
    {
        if (!AreDerivable)
        {
            return Finding($"Final equations were neither derived nor tested: they may have {system.Order} lags, and the limit is {FinalEquation.MostLags}.");
        }

        var derive = TransferFunction.Of(system, season);
        return ModelResult.Join([.. variables.Select(variable => (Name: names[variable], Transfer: derive(variable))).SelectMany(one => new[]
        {
            exogenous.Count > 0 ? Describe(one.Name, one.Transfer) : new(),
            processes is null ? new() : Describe(one.Name, FinalEquation.Of(one.Transfer, processes, season)),
        })]);
    }

    /// <summary>(1 - 0.5 L) y, or just y.</summary>
    public static string Applied(LagPolynomial polynomial, string name) =>
        polynomial.Degree > 0 ? $"({polynomial}) {name}" : polynomial.ToString() == "1" ? name : $"{polynomial} {name}";

    private static ModelResult Finding(string text) => new() { Findings = [text] };

    private ModelResult Describe(string name, TransferFunction transfer)
    {
        var (ma, variance) = transfer.Error;
        return new()
        {
            Parameters =
            [
                .. Rows($"transfer.{name}.ar", -1 * transfer.Ar, from: 1),
                .. exogenous.SelectMany((other, column) => Rows($"transfer.{name}.{other}", transfer.Inputs[column], from: 0)),
                .. Rows($"transfer.{name}.ma", ma, from: 1),
                new(unit, $"transfer.{name}.variance", variance),
            ],
        };
    }

    private ModelResult Describe(string name, FinalEquation? final)
    {
        const int Readable = 8;
        if (final is null)
        {
            return Finding($"No final equation is given for {name}: it is deterministic, or has too many lags or roots near 1 to be derived accurately.");
        }

        var (ar, ma) = CommonFactors.CancelNearby(final.Ar, final.Ma);
        var shortened = ar.Degree < final.Ar.Degree ? $", or an {(final with { Ar = ar, Ma = ma }).Name} once nearby roots cancel" : "";
        var formula = ar.Degree + ma.Degree > Readable ? "" : $": {Applied(ar, Applied(final.Differences, name))} = {Applied(ma, "u")}";
        return new()
        {
            Parameters =
            [
                .. Rows($"final.{name}.ar", -1 * final.Ar, from: 1),
                .. Rows($"final.{name}.unit_roots", -1 * final.Differences, from: 1),
                .. Rows($"final.{name}.ma", final.Ma, from: 1),
                new(unit, $"final.{name}.variance", final.Variance),
            ],
            Findings = [$"Taken alone, {name} must follow an {final.Name}{shortened}{formula}."],
        };
    }

    private IEnumerable<Parameter> Rows(string name, LagPolynomial polynomial, int from) =>
        polynomial.Lags.Where(lag => lag >= from).Select(lag => new Parameter(unit, $"{name}[{lag}]", polynomial[lag]));
}
