using Almanac.Models.Dynamics;
using Almanac.Models.Exogenous;
using Almanac.Numerics.Polynomials;
using MathNet.Numerics.LinearAlgebra;

namespace Almanac.Models.Systems;

/// <summary>One equation as written: the variable that it explains, its terms, the intercept among them, and its error.</summary>
internal sealed record Equation(string Variable, IReadOnlyList<LinearTerm> Terms, ErrorProcess Error);

/// <summary>A system's variables and terms, before any data. Variables are named by <see cref="LinearReader.Key"/>.</summary>
internal sealed class SystemLayout
{
    public SystemLayout(SystemSettings settings)
    {
        var reader = new LinearReader(settings.Endogenous.Concat(settings.Sources.Variables));
        LinearTerm[] intercept = settings.Intercept ? [new("intercept", LinearForm.Of(1))] : [];
        Endogenous = [.. settings.Endogenous.Select(LinearReader.Key)];
        Names = [.. settings.Endogenous.Select(formula => formula.Name)];
        Equations = [.. settings.Equations.Select((equation, index) => new Equation(
            Endogenous[index],
            [.. intercept, .. LinearTerm.Of(equation.Value, reader)],
            settings.Errors.FirstOrDefault(error => LinearReader.Key(error.Key) == Endogenous[index]).Value ?? new()))];
        Identities = [.. settings.Identities.Values.Select(reader.Read)];

        var cells = Equations.SelectMany(equation => equation.Terms).Select(term => term.Form)
            .Concat(Identities).SelectMany(form => form.Cells).Distinct().ToList();
        Exogenous = [.. cells.Select(cell => cell.Variable).Except(Endogenous)];
        Predetermined = [.. intercept, .. cells.Select(cell => new LinearTerm($"{cell.Variable}[{cell.Lag}]", LinearForm.Of(cell.Variable, cell.Lag)))
            .Where(IsPredetermined)];
        Instruments = !settings.IsInstrumented ? [] : settings.Instruments.Count > 0 ? LinearTerm.Of(settings.Instruments, reader) : Predetermined;
        Variables = [.. Endogenous.Concat(Exogenous).Union(Instruments.SelectMany(term => term.Form.Variables))];
        Targets = [.. settings.Targets.Select(target => Endogenous.IndexOf(LinearReader.Key(target))).Distinct()];
    }

    /// <summary>Those with an equation, and then those with an identity.</summary>
    public List<string> Endogenous { get; }

    /// <summary>What the tables call the endogenous variables.</summary>
    public IReadOnlyList<string> Names { get; }

    public List<string> Exogenous { get; }

    /// <summary>The endogenous variables, the exogenous ones, and any that are only instruments.</summary>
    public List<string> Variables { get; }

    /// <summary>Places among the endogenous variables; −1 for a name that is none.</summary>
    public IReadOnlyList<int> Targets { get; }

    public IReadOnlyList<Equation> Equations { get; }

    /// <summary>The right-hand sides.</summary>
    public IReadOnlyList<LinearForm> Identities { get; }

    /// <summary>The intercept, and each exogenous or lagged value that appears anywhere in the system.</summary>
    public IReadOnlyList<LinearTerm> Predetermined { get; }

    /// <summary>Those that all equations share. Each also has its own predetermined terms.</summary>
    public IReadOnlyList<LinearTerm> Instruments { get; }

    public bool IsPredetermined(LinearTerm term) => Endogenous.TrueForAll(variable => term.Form[variable][0] == 0);

    /// <summary>The system at given coefficients. An AR error multiplies its whole equation, which leaves a moving average on the right.</summary>
    public DynamicSystem Build(IReadOnlyList<double[]> coefficients, IReadOnlyList<(LagPolynomial Ar, LagPolynomial Ma)>? errors, Matrix<double> covariance)
    {
        // Each row is its left-hand side less its right-hand side.
        LinearForm[] rows =
        [
            .. Equations.Select((equation, row) => (errors?[row].Ar ?? LagPolynomial.One)
                * equation.Terms.Zip(coefficients[row], (term, weight) => weight * term.Form)
                    .Aggregate(LinearForm.Of(equation.Variable), (rest, form) => rest - form)),
            .. Identities.Select((form, index) => LinearForm.Of(Endogenous[Equations.Count + index]) - form),
        ];
        return new(
            new(rows.Length, rows.Length, (row, column) => rows[row][Endogenous[column]]),
            [.. rows.Select(row => -row.Constant)],
            new(rows.Length, Exogenous.Count, (row, column) => -1 * rows[row][Exogenous[column]]),
            new(rows.Length, Equations.Count, (row, column) => row == column ? errors?[row].Ma ?? LagPolynomial.One : LagPolynomial.Zero),
            covariance);
    }
}
