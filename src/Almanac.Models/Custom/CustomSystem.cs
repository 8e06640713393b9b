using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;
using Almanac.Series.Formulas;

namespace Almanac.Models.Custom;

/// <summary>The matrices of a <c>state_space</c> model, evaluated at its parameters. The settings must have the right shapes.</summary>
internal sealed class CustomSystem : ParametricSystem
{
    private readonly StateSpaceSettings settings;
    private readonly List<(SystemMatrix Matrix, int Row, int Column, Expression Formula)> entries = [];

    public CustomSystem(StateSpaceSettings settings)
    {
        this.settings = settings;
        var (series, states) = (settings.Design.Count, settings.States.Count);
        var correlated = settings.NoiseCovariance is { } noise && noise.Where((row, i) => row.Count > 1 && row.Where((_, j) => i != j).Any(IsNotZero)).Any();
        Model = new(series, states) { Noise = new(series, correlated ? series : 1) };
        Add(Model.Design, settings.Design);
        Add(Model.Transition, settings.Transition);
        Add(Model.Intercept, settings.Intercept?.Select(entry => new[] { entry }));
        Add(Model.Drift, settings.StateIntercept?.Select(entry => new[] { entry }));
        AddCovariance(Model.Shocks, settings.StateCovariance);
        AddCovariance(Model.Noise, settings.NoiseCovariance ?? []);
        Starts = [[.. settings.Parameters.Values.SelectMany(parameter => parameter.Free())]];
        Evaluate(Starts[0]);
        for (var state = 0; state < states; state++)
        {
            var diffuse = settings.Diffuse?.Contains(settings.States[state]) ?? !IsStationary(state, []);
            Model.Starts[state] = diffuse ? StateStart.Diffuse : StateStart.Stationary;
        }
    }

    public override StateSpaceModel Model { get; }

    public override bool HasNoise => settings.NoiseCovariance is not null;

    public override IReadOnlyList<double[]> Starts { get; }

    /// <summary>Whether a covariance, or a column of variances, has no direction of negative variance.</summary>
    public static bool IsCovariance(SystemMatrix matrix)
    {
        if (matrix.Columns == 1)
        {
            return Array.TrueForAll(matrix.Values, variance => variance >= 0);
        }

        // The Cholesky factor gives the matrix back only if it met no negative pivot.
        var rebuilt = new double[matrix.Values.Length];
        Constraints.Covariance(Constraints.FreeCovariance(matrix.Values, matrix.Rows), matrix.Rows, rebuilt);
        for (var cell = 0; cell < rebuilt.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, matrix.Rows);
            if (!(Math.Abs(rebuilt[cell] - matrix.Values[cell]) <= 1e-7 * Math.Sqrt(matrix[row, row] * matrix[column, column])))
            {
                return false;
            }
        }

        return true;
    }

    public override void Fill(ReadOnlySpan<double> free)
    {
        Evaluate(free);
        if (!IsCovariance(Model.Shocks) || !IsCovariance(Model.Noise))
        {
            // Such a point has no likelihood, which the filter reports for any NaN.
            Array.Fill(Model.Shocks.Values, double.NaN);
            Array.Fill(Model.Noise.Values, double.NaN);
        }
    }

    /// <summary>Writes the matrices, whether or not they make sense.</summary>
    public void Evaluate(ReadOnlySpan<double> free)
    {
        var values = Report(free.ToArray()).ToDictionary(quantity => quantity.Name, quantity => quantity.Value);
        Array.Clear(Model.Shocks.Values);
        Array.Clear(Model.Noise.Values);
        foreach (var (matrix, row, column, formula) in entries)
        {
            matrix[row, column] = Arithmetic.Number(formula, values) ?? double.NaN;
        }
    }

    public override IEnumerable<Quantity> Report(double[] free)
    {
        var next = 0;
        foreach (var (name, parameter) in settings.Parameters)
        {
            foreach (var (member, value) in parameter.Names(name).Zip(parameter.Constrain(free.AsSpan(next, parameter.Starts.Count))))
            {
                yield return new(member, value) { Bound = parameter.HasOneBound ? next : null };
                next++;
            }
        }
    }

    public override IEnumerable<NamedState> Components(double[] free) => settings.States.Select((name, state) => new NamedState(name, null, Pick(state)));

    /// <summary>Whether a state and all that it depends on, apart from the ignored states, have an unconditional distribution.</summary>
    public bool IsStationary(int state, IReadOnlyCollection<int> ignored)
    {
        List<int> block = [state];
        for (var next = 0; next < block.Count; next++)
        {
            block.AddRange([.. Enumerable.Range(0, Model.States).Where(other => Model.Transition[block[next], other] != 0).Except(block).Except(ignored)]);
        }

        double[] transition = [.. block.SelectMany(row => block.Select(column => Model.Transition[row, column]))];

        // A rotation by a rounded sine and cosine must not pass for stationary.
        return Lyapunov.Solve([.. transition.Select(entry => entry * (1 + 1e-9))], new double[transition.Length], block.Count) is not null;
    }

    private static bool IsNotZero(MatrixEntry entry) => entry.Parse() is not Constant { Value: 0 };

    private void Add(SystemMatrix matrix, IEnumerable<IReadOnlyList<MatrixEntry>>? rows) => entries.AddRange((rows ?? [])
        .SelectMany((cells, row) => cells.Select((entry, column) => (matrix, row, column, Formula: entry.Parse())))
        .Where(entry => entry.Formula is not Constant { Value: 0 }));

    private void AddCovariance(SystemMatrix matrix, IReadOnlyList<IReadOnlyList<MatrixEntry>> rows)
    {
        if (matrix.Columns > 1 && rows[0].Count > 1)
        {
            Add(matrix, rows);
            return;
        }

        entries.AddRange(rows.Select((cells, row) => (matrix, row, matrix.Columns > 1 ? row : 0, cells[cells.Count > 1 ? row : 0].Parse())));
    }
}
