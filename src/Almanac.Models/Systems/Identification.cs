using Almanac.Models.Dynamics;
using Almanac.Models.Exogenous;
using Almanac.Numerics.Regression;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Systems;

/// <summary>
/// The order and rank conditions. An equation is identified if the reduced form makes its regressors independent functions of the
/// predetermined terms. That holds for almost all values of the coefficients or for none, so it is tried at arbitrary ones.
/// </summary>
internal sealed class Identification(SystemLayout layout)
{
    private readonly DynamicSystem system = layout.Build(Arbitrary(layout), null, Matrix<double>.Build.DenseIdentity(layout.Equations.Count));

    /// <summary>Whether the equations determine every endogenous variable.</summary>
    public bool IsComplete => Rank(system.Own.At(0).ToRowArrays()) == system.Size;

    /// <summary>For each equation of a complete system that fails, its place and the reason.</summary>
    public IEnumerable<(int Equation, string Reason)> Failures()
    {
        var reduced = system.Reduced();
        foreach (var (index, equation) in layout.Equations.Index())
        {
            var simultaneous = equation.Terms.Where(term => !layout.IsPredetermined(term)).Select(term => term.Name).ToList();
            var included = Rank(equation.Terms.Where(layout.IsPredetermined).Select(term => Expected(term.Form, reduced)));
            var (excluded, moved) = (layout.Predetermined.Count - included, Rank(equation.Terms.Select(term => Expected(term.Form, reduced))) - included);
            var opening =
                $"the equation of '{equation.Variable}' is not identified: it has the current endogenous regressors {string.Join(", ", simultaneous)}";
            if (excluded < simultaneous.Count)
            {
                yield return (index, $"{opening}, but leaves out only {excluded} of the system's exogenous or lagged terms (the order condition)");
            }
            else if (moved < simultaneous.Count)
            {
                yield return (index, $"{opening}, but the terms that it leaves out move only {moved} of them independently (the rank condition)");
            }
        }
    }

    private static double[][] Arbitrary(SystemLayout layout)
    {
        var random = new Random(0);
        return [.. layout.Equations.Select(equation => equation.Terms.Select(_ => 0.2 + (random.NextDouble() / 2)).ToArray())];
    }

    private static int Rank(IEnumerable<double[]> vectors) => ColumnSpace.SpannedBy(vectors.Select(vector => new Regressor("", vector))).Rank;

    // A form's weights on the predetermined terms, once the reduced form has replaced its current endogenous values.
    private double[] Expected(LinearForm form, DynamicSystem reduced) => [.. layout.Predetermined.Select(term =>
    {
        var (variable, lag) = term.Form.Cells.FirstOrDefault();
        double Reduced(int row) => variable is null ? reduced.Constant[row]
            : layout.Exogenous.IndexOf(variable) is >= 0 and var column ? reduced.Driving[row, column][lag]
            : -reduced.Own[row, layout.Endogenous.IndexOf(variable)][lag];
        return (variable is null ? form.Constant : form[variable][lag]) + layout.Endogenous.Select((current, row) => form[current][0] * Reduced(row)).Sum();
    })];
}
