using Almanac.Models.StateSpaceForm;
using Almanac.Numerics.StateSpace;
using Almanac.Series.Formulas;
using Almanac.Series.Settings;

namespace Almanac.Models.Custom;

/// <summary>Finds what is wrong with a <c>state_space</c> model before any data are read: first its form, then its numbers.</summary>
internal sealed class StateSpaceChecks(StateSpaceSettings settings)
{
    private readonly int states = settings.States.Count;
    private readonly List<string> parameters = [.. settings.Parameters.SelectMany(pair => pair.Value.Names(pair.Key))];

    public IEnumerable<SettingProblem> Problems()
    {
        if (states is 0 or > StateLimit.States)
        {
            return [new("states", $"a model has from 1 to {StateLimit.States} states, not {states}")];
        }

        List<SettingProblem> problems = [.. Names(), .. Shapes(), .. Formulas()];
        return problems.Count > 0 || settings.Parameters.Values.Any(parameter => ((IChecked)parameter).Check().Any()) ? problems : Numbers();
    }

    private static IEnumerable<string> Repeated(IEnumerable<string> names) =>
        names.CountBy(name => name).Where(pair => pair.Value > 1).Select(pair => pair.Key);

    private IEnumerable<SettingProblem> Names() =>
    [
        .. Repeated(settings.States).Select(name => new SettingProblem("states", $"'{name}' is there twice; give each state its own name")),
        .. settings.States.Where(name => name == "fitted").Select(_ => new SettingProblem("states", "'fitted' is the name of another component; rename it")),
        .. Repeated(parameters).Select(name => new SettingProblem("parameters", $"'{name}' is defined twice, once as a member of a group; rename one")),
        .. (settings.Diffuse ?? []).Except(settings.States)
            .Select(name => new SettingProblem("diffuse", $"no state '{name}'; {Spelling.Suggest(name, settings.States)}")),
        .. settings is { Diffuse.Count: > 0, InitialVariance: not null }
            ? [new("diffuse", "'initial_variance' starts all states, so none is diffuse; remove one of the two keys")]
            : Array.Empty<SettingProblem>(),
    ];

    private IEnumerable<SettingProblem> Shapes()
    {
        var series = SystemInputs.Count(settings.Series) ?? settings.Design.Count;
        return new[]
        {
            Shape("design", settings.Design, series, "series", states, "state"),
            Shape("transition", settings.Transition, states, "state", states, "state"),
            CovarianceShape("state_covariance", settings.StateCovariance, states, "state"),
            CovarianceShape("noise_covariance", settings.NoiseCovariance, series, "series"),
            Length("intercept", settings.Intercept?.Count, series, "series"),
            Length("state_intercept", settings.StateIntercept?.Count, states, "state"),
        }.OfType<SettingProblem>();
    }

    private static SettingProblem? Length(string key, int? count, int expected, string each, string? what = null) =>
        count is null || count == expected ? null : new(key, $"{what ?? $"'{key}'"} has {count} entries but needs {expected}, one for each {each}");

    private static SettingProblem? Shape(
        string key, IReadOnlyList<IReadOnlyList<MatrixEntry>> matrix, int rows, string eachRow, int columns, string eachColumn) =>
        matrix.Count != rows || rows == 0
            ? new(key, $"'{key}' has {matrix.Count} rows but needs {rows}, one for each {eachRow}; write it as a list of rows, like [[1, 0], [0, 1]]")
            : matrix.Select((cells, row) => Length($"{key}.{row}", cells.Count, columns, eachColumn, $"row {row + 1} of '{key}'"))
                .FirstOrDefault(problem => problem is not null);

    private static SettingProblem? CovarianceShape(string key, IReadOnlyList<IReadOnlyList<MatrixEntry>>? matrix, int size, string each) =>
        matrix is null ? null : matrix.All(row => row.Count == 1) ? Length(key, matrix.Count, size, each) : Shape(key, matrix, size, each, size, each);

    private IEnumerable<(string Key, MatrixEntry Entry)> Entries()
    {
        static IEnumerable<(string, MatrixEntry)> Row(string key, IReadOnlyList<MatrixEntry>? cells) =>
            (cells ?? []).Select((entry, place) => ($"{key}.{place}", entry));
        static IEnumerable<(string, MatrixEntry)> Rows(string key, IReadOnlyList<IReadOnlyList<MatrixEntry>>? rows) =>
            (rows ?? []).SelectMany((cells, row) => cells is [var only] ? [($"{key}.{row}", only)] : Row($"{key}.{row}", cells));
        return
        [
            .. Rows("design", settings.Design), .. Row("intercept", settings.Intercept),
            .. Rows("transition", settings.Transition), .. Row("state_intercept", settings.StateIntercept),
            .. Rows("state_covariance", settings.StateCovariance), .. Rows("noise_covariance", settings.NoiseCovariance),
        ];
    }

    private List<SettingProblem> Formulas()
    {
        var (problems, used) = (new List<SettingProblem>(), new HashSet<string>());
        var starts = parameters.Zip(settings.Parameters.Values.SelectMany(parameter => parameter.Starts)).DistinctBy(pair => pair.First).ToDictionary();
        foreach (var (key, entry) in Entries())
        {
            try
            {
                var formula = entry.Parse();
                var names = formula.References().Select(reference => $"{reference}").ToList();
                used.UnionWith(names);
                var message = names.Except(parameters).FirstOrDefault() is { } unknown
                    ? $"no parameter '{unknown}'; {(parameters.Count > 0 ? Spelling.Suggest(unknown, parameters) : "list it under 'parameters'")}"
                    : Arithmetic.Number(formula, starts) switch
                    {
                        null => $"'{entry}' calls a function of series; only exp, log, abs, sqrt, sin and cos apply to parameters",
                        { } value when !double.IsFinite(value) => $"'{entry}' is not a number at the starting values; change them",
                        _ => null,
                    };
                problems.AddRange(message is null ? [] : [new(key, message)]);
            }
            catch (FormatException malformed)
            {
                problems.Add(new(key, malformed.Message));
            }
        }

        return problems.Count > 0 ? problems :
            [.. parameters.Except(used).Select(name => new SettingProblem("parameters", $"no matrix uses '{name}'; remove it"))];
    }

    private IEnumerable<SettingProblem> Numbers()
    {
        var system = new CustomSystem(settings);
        var diffuse = Enumerable.Range(0, states).Where(state => system.Model.Starts[state] == StateStart.Diffuse).ToList();
        var wandering = settings.States.Where((_, state) => !diffuse.Contains(state) && !system.IsStationary(state, diffuse)).ToList();
        if (wandering.Count > 0 && settings.InitialVariance is null)
        {
            yield return new("diffuse", $"under 'transition' these states are not stationary: {string.Join(", ", wandering)}; list them under 'diffuse'");
        }

        foreach (var (key, matrix) in new[] { ("state_covariance", system.Model.Shocks), ("noise_covariance", system.Model.Noise) })
        {
            // Parameters that merely start equal must not pass for a symmetric matrix.
            system.Evaluate([.. system.Starts[0].Select((free, place) => free + (1e-3 / (place + 1)))]);
            var lopsided = Asymmetry(matrix);
            system.Evaluate(system.Starts[0]);
            if (lopsided is var (row, column))
            {
                yield return new($"{key}.{row}.{column}", $"'{key}' must be symmetric, but row {row + 1}, column {column + 1} differs from its mirror image");
            }
            else if (!CustomSystem.IsCovariance(matrix))
            {
                yield return new(key, $"'{key}' is not a covariance: a variance is negative, or a correlation lies beyond ±1");
            }
        }
    }

    private static (int Row, int Column)? Asymmetry(SystemMatrix matrix) => Enumerable.Range(0, matrix.Columns * matrix.Columns)
        .Select(cell => Math.DivRem(cell, matrix.Columns))
        .Where(cell => Math.Abs(matrix[cell.Quotient, cell.Remainder] - matrix[cell.Remainder, cell.Quotient])
            > 1e-10 * Math.Abs(matrix[cell.Quotient, cell.Remainder]))
        .Cast<(int, int)?>().FirstOrDefault();
}
