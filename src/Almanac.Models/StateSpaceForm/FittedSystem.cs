using Almanac.Models.Results;
using Almanac.Numerics.Optimisation;
using Almanac.Numerics.StateSpace;
using Almanac.Series;
using MathNet.Numerics.Distributions;

namespace Almanac.Models.StateSpaceForm;

/// <summary>A family's model joined to one unit's data, and its estimate.</summary>
internal sealed class FittedSystem
{
    private readonly StateSpaceFormSettings settings;
    private readonly ModelContext context;
    private readonly Cumulators cumulators;
    private readonly double[] data;
    private readonly StateSpaceLikelihood likelihood;
    private readonly Penalised objective;

    /// <param name="system">The family's model.</param>
    /// <param name="grid">The data.</param>
    /// <param name="settings">How to start the filter and search for the maximum.</param>
    /// <param name="context">The sample, the seed and the cancellation.</param>
    /// <param name="periods">The most periods that will be smoothed over, forecasts included.</param>
    public FittedSystem(ParametricSystem system, Grid grid, StateSpaceFormSettings settings, ModelContext context, int periods)
    {
        (System, Grid, this.settings, this.context) = (system, grid, settings, context);
        StateLimit.CheckParameters(system.Starts[0].Length);
        if (settings.InitialVariance is not null)
        {
            Array.Fill(system.Model.Starts, StateStart.Given);
        }

        cumulators = new(system.Model, system.HasNoise, grid, periods);
        data = grid.Data(grid.Periods, context.Sample);
        likelihood = new(cumulators.Model, data, (free, _) => Fill(free), settings.BurnIn);
        objective = new(likelihood, system.Penalties);
    }

    public ParametricSystem System { get; }

    public Grid Grid { get; }

    public int States => cumulators.Model.States;

    /// <summary>The unconstrained parameters, once estimated.</summary>
    public double[] Point { get; private set; } = [];

    public SearchStatus Status { get; private set; }

    /// <summary>Finds the maximum, or applies the parameters of an earlier fit if they are given.</summary>
    /// <exception cref="MissingDataException">The data are too few.</exception>
    /// <exception cref="ArithmeticException">The data are impossible under the model.</exception>
    public Fit Estimate(string unit, Maximum? earlier)
    {
        var count = System.Starts[0].Length;
        RequireData(count);
        var maximum = earlier ?? (count == 0
            ? new([], 0, 0, SearchStatus.Converged)
            : Maximiser.Maximise(objective, Starts(), new() { MaxIterations = settings.MaxIterations, Cancellation = context.Cancellation }));
        (Point, Status) = (maximum.Point, maximum.Status);
        var value = likelihood.Value(Point);
        if (!double.IsFinite(value))
        {
            throw new ArithmeticException("the data are impossible under the model: it leaves some value no variance; add noise or a shock");
        }

        return new(unit, maximum.Status == SearchStatus.Converged ? FitStatus.Converged : FitStatus.IterationLimit)
        {
            Iterations = count == 0 ? null : maximum.Iterations,
            LogLikelihood = value,

            // Durbin and Koopman (2012), section 7.4: a diffuse state costs as much as a parameter.
            ParameterCount = count + likelihood.Filter.DiffuseCount,
            Observations = likelihood.Filter.Count + likelihood.Filter.DiffuseCount,
            Message = earlier is not null ? "applied the parameters of the last refit" : maximum.Status switch
            {
                SearchStatus.IterationLimit => $"still climbing after {settings.MaxIterations} steps; raise max_iterations or simplify the model",
                SearchStatus.Converged => null,
                _ => "the search stalled short of a maximum, probably at the edge of what the model allows; simplify it or add constraints",
            },
        };
    }

    public Smoother Smooth(double[] values)
    {
        Fill(Point);
        return new(cumulators.Model, values);
    }

    /// <summary>The estimates. One that rests on the edge of its range has no standard error.</summary>
    public IEnumerable<(Quantity Quantity, double? StdError, bool OnBound)> Estimates()
    {
        var errors = StandardErrors.Of(objective, Point, free => [.. System.Report(free).Select(quantity => quantity.Value)], context.Cancellation);
        var estimates = System.Report(Point)
            .Zip(errors, (quantity, error) => RestsOnBound(quantity) ? (quantity, null, true) : (quantity, error, false)).ToList();
        Fill(Point);
        return estimates;
    }

    /// <summary>A row's standardised one-step errors over the periods that the likelihood counts.</summary>
    public IEnumerable<double[]> Errors(IEnumerable<int> rows)
    {
        Fill(Point);
        var record = new FilterRecord(Grid.Periods, Grid.Rows, States);
        likelihood.Filter.LogLikelihood(data, record: record);
        return rows.Select(row => record.StandardisedErrors(row).Skip(settings.BurnIn).Where(double.IsFinite).ToArray());
    }

    private void RequireData(int parameters)
    {
        const int Spare = 4;
        var counted = data.Skip(settings.BurnIn * Grid.Rows).Count(double.IsFinite);
        var needed = parameters == 0 ? 1 : parameters + System.Model.Starts.Count(start => start == StateStart.Diffuse) + Spare;
        if (counted < needed)
        {
            throw new MissingDataException($"{counted} observations{(settings.BurnIn > 0 ? " after the burn-in" : "")} are too few; the model needs {needed}");
        }
    }

    private IEnumerable<double[]> Starts()
    {
        var (given, random) = (System.Starts, new Random(context.Seed));
        return Enumerable.Range(0, settings.Starts).Select(start => start < given.Count
            ? given[start]
            : [.. given[start % given.Count].Select(free => (free * Math.Exp(Normal.Sample(random, 0, 0.7))) + Normal.Sample(random, 0, 0.1))]);
    }

    private bool RestsOnBound(Quantity quantity)
    {
        if (quantity.Bound is not { } parameter || Math.Abs(Point[parameter]) > 0.03)
        {
            return quantity.OnBound;
        }

        double[] onBound = [.. Point];
        onBound[parameter] = 0;
        return likelihood.Value(onBound) > likelihood.Value(Point) - 1e-5;
    }

    private void Fill(ReadOnlySpan<double> free)
    {
        System.Fill(free);
        if (settings.InitialVariance is { } variance)
        {
            StartFromLargeVariance(System.Model, variance);
        }

        cumulators.Refresh();
    }

    // Kim and Nelson (1999), section 3.1.2: the large variance is that of the period before the first.
    private static void StartFromLargeVariance(StateSpaceModel model, double variance)
    {
        for (var row = 0; row < model.States; row++)
        {
            model.InitialMean[row, 0] = model.Drift[row, 0];
            for (var column = 0; column < model.States; column++)
            {
                model.InitialCovariance[row, column] =
                    model.Shocks[row, column] + (variance * Vectors.Dot(model.Transition.Row(0, row), model.Transition.Row(0, column)));
            }
        }
    }
}
