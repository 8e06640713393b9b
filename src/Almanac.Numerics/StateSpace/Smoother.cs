namespace Almanac.Numerics.StateSpace;

/// <summary>A jointly normal vector. The covariance is row by row; a variance is +∞ where the data do not determine the value.</summary>
internal sealed record JointNormal(double[] Mean, double[] Covariance);

/// <summary>Weights × the state of a period.</summary>
internal readonly record struct StateCombination(int Period, double[] Weights);

/// <summary>
/// The distribution of all states and missing values, given all the data. To forecast, end the data with periods of NaN; to
/// condition on a scenario, put its values among them. Covariances are computed when asked for, from a model that must not change.
/// </summary>
internal sealed class Smoother
{
    private readonly StateSpaceModel model;
    private readonly double[] data;
    private readonly int size;
    private readonly Measurements measurements;
    private readonly SparseRows transition;
    private readonly double[] states;
    private readonly double[] weights;
    private readonly (double[] First, double[] Second)[] diffuseWeights;

    /// <exception cref="ArithmeticException">The model has no stationary start, or the data are impossible under it.</exception>
    public Smoother(StateSpaceModel model, double[] data, int burnIn = 0)
    {
        (this.model, this.data, size) = (model, data, model.States);
        Filter = new(data.Length / model.Series, model.Series, size);
        LogLikelihood = new KalmanFilter(model).LogLikelihood(data, burnIn, Filter);
        if (!double.IsFinite(LogLikelihood))
        {
            throw new ArithmeticException("the model has no stationary start, or leaves no variance for values that differ from its predictions");
        }

        (measurements, transition) = (new(model), new(model.Transition));
        measurements.Reset();
        transition.Scan();
        states = new double[Filter.Periods * size];
        weights = new double[Filter.Periods * size * size];
        diffuseWeights = new (double[], double[])[Filter.DiffusePeriods];
        RunBackward();
    }

    public FilterRecord Filter { get; }

    public double LogLikelihood { get; }

    public ReadOnlySpan<double> State(int period) => states.AsSpan(period * size, size);

    /// <summary>The covariance of a period's state, row by row.</summary>
    public double[] Covariance(int period) => CrossCovariance(period, period);

    /// <summary>The covariance of a period's state (rows) with the state before it (columns).</summary>
    public double[] LagCovariance(int period) => CrossCovariance(period, period - 1);

    /// <summary>The joint distribution of any combinations of states, in any periods.</summary>
    public JointNormal Joint(IReadOnlyList<StateCombination> targets)
    {
        var count = targets.Count;
        var order = Enumerable.Range(0, count).OrderBy(target => targets[target].Period).ToArray();
        var covariance = new double[count * count];
        var conditioned = new double[size];
        for (var from = 0; from < count; from++)
        {
            var (period, combination) = targets[order[from]];
            var link = Begin(period, combination);
            for (var to = from; to < count; to++)
            {
                if (to == from || period < targets[order[to]].Period)
                {
                    Advance(link, period, period = targets[order[to]].Period);
                    Condition(link, period, conditioned);
                }

                covariance[(order[from] * count) + order[to]] = covariance[(order[to] * count) + order[from]] =
                    Vectors.Dot(targets[order[to]].Weights, conditioned);
            }

            ref var variance = ref covariance[order[from] * (count + 1)];
            variance = Determines(targets[order[from]]) ? Math.Max(0, variance) : double.PositiveInfinity;
        }

        return new([.. targets.Select(target => Vectors.Dot(target.Weights, State(target.Period)))], covariance);
    }

    /// <summary>The joint distribution of cells of the data, noise included. An observed cell has its value and no variance.</summary>
    public JointNormal Predict(IReadOnlyList<(int Period, int Series)> cells)
    {
        var parts = cells.Select(cell => Decompose(cell.Period, cell.Series)).ToList();
        var joint = Joint([.. parts.Select(part => part.Signal)]);
        for (var i = 0; i < cells.Count; i++)
        {
            joint.Mean[i] += parts[i].Constant;
            for (var j = 0; j < cells.Count; j++)
            {
                if (cells[i].Period == cells[j].Period && (model.HasCorrelatedNoise || cells[i].Series == cells[j].Series))
                {
                    joint.Covariance[(i * cells.Count) + j] += Vectors.Dot(parts[i].Noise, parts[j].Noise);
                }
            }
        }

        return joint;
    }

    /// <summary>The mean of a cell given the data up to and including its period; NaN if they do not determine it.</summary>
    public double Filtered(int period, int series)
    {
        var (constant, signal, _) = Decompose(period, series);
        return constant + Filtered(signal);
    }

    /// <summary>The mean of a combination given the data up to and including its period; NaN if they do not determine it.</summary>
    public double Filtered(StateCombination target) =>
        Filter.Determines(target.Period, target.Weights) ? Vectors.Dot(target.Weights, Filter.State(target.Period)) : double.NaN;

    // A cell as a constant, a combination of the state, and loadings on unit noise that is independent of all the data.
    private (double Constant, StateCombination Signal, double[] Noise) Decompose(int period, int series)
    {
        var noise = new double[model.Noise.Columns];
        if (data[(period * model.Series) + series] is var observed && !double.IsNaN(observed))
        {
            return (observed, new(period, new double[size]), noise);
        }

        var constant = model.Intercept.At(period)[series];
        if (!model.HasCorrelatedNoise)
        {
            return (constant, new(period, model.Design.Row(period, series).ToArray()), [Math.Sqrt(model.Noise.At(period)[series])]);
        }

        measurements.Load(period, data);
        var place = Enumerable.Range(0, model.Series).First(index => measurements.Series(index) == series);
        for (var other = 0; other <= place; other++)
        {
            if (other < measurements.Count)
            {
                constant += measurements.Loading(place, other) * measurements.Value(other);
            }
            else
            {
                noise[other] = measurements.Loading(place, other) * Math.Sqrt(measurements.Variance(other));
            }
        }

        return (constant, new(period, measurements.Row(place).ToArray()), noise);
    }

    private void RunBackward()
    {
        var pass = new BackwardPass(model);
        pass.Reset();
        for (var period = Filter.Periods - 1; period >= 0; period--)
        {
            pass.Smooth(Filter, period, states.AsSpan(period * size, size));
            pass.N0.CopyTo(weights, period * size * size);
            if (period < Filter.DiffusePeriods)
            {
                diffuseWeights[period] = ([.. pass.N1], [.. pass.N2]);
            }

            measurements.Load(period, data);
            for (var i = measurements.Count - 1; i >= 0; i--)
            {
                pass.Measure(Filter, period, measurements.Series(i), measurements.Row(i));
            }

            pass.Retreat(period, period < Filter.DiffusePeriods);
        }
    }

    private double[] CrossCovariance(int later, int earlier)
    {
        double[] covariance = new double[size * size], column = new double[size];
        for (var state = 0; state < size; state++)
        {
            Array.Clear(column);
            column[state] = 1;
            var link = Begin(earlier, column);
            Advance(link, earlier, later);
            Condition(link, later, column);
            for (var row = 0; row < size; row++)
            {
                covariance[(row * size) + state] = column[row];
            }
        }

        return covariance;
    }

    private Link Begin(int period, ReadOnlySpan<double> combination)
    {
        var link = new Link(new double[size], new double[size], new double[size]);
        for (var state = 0; state < size; state++)
        {
            if (combination[state] != 0)
            {
                Vectors.Add(link.Finite, combination[state], Filter.Covariance(period).Slice(state * size, size));
            }
        }

        if (period < Filter.DiffusePeriods)
        {
            Vectors.AddProduct(link.Diffuse, 1, Filter.DiffuseCovariance(period), combination);
        }

        return link;
    }

    // Durbin and Koopman (2012), section 4.7: the link passes through each transition and each measurement's I − K z'.
    private void Advance(Link link, int from, int to)
    {
        for (var period = from + 1; period <= to; period++)
        {
            transition.Multiply(period, link.Finite, link.Work);
            transition.Multiply(period, link.Diffuse, link.Work);
            measurements.Load(period, data);
            for (var i = 0; i < measurements.Count; i++)
            {
                var series = measurements.Series(i);
                Vectors.Add(link.Finite, -Vectors.Dot(measurements.Row(i), link.Finite), Filter.Gain(period, series));
                if (Filter.Innovation(period, series) is { IsDiffuse: true } step)
                {
                    var seen = Vectors.Dot(measurements.Row(i), link.Diffuse);
                    Vectors.Add(link.Diffuse, -seen, Filter.Gain(period, series));
                    Vectors.Add(link.Finite, -seen / step.DiffuseVariance, Filter.GainCorrection(period, series));
                }
            }
        }
    }

    // Takes account of the data after the period: (I − P N) × link, and in the diffuse phase its limit.
    private void Condition(Link link, int period, Span<double> result)
    {
        link.Finite.CopyTo(result);
        Array.Clear(link.Work);
        Vectors.AddProduct(link.Work, 1, weights.AsSpan(period * size * size, size * size), link.Finite);
        Vectors.AddProduct(result, -1, Filter.Covariance(period), link.Work);
        if (period < Filter.DiffusePeriods)
        {
            var (first, second) = diffuseWeights[period];
            Array.Clear(link.Work);
            Vectors.AddProduct(link.Work, 1, first, link.Diffuse);
            Vectors.AddProduct(result, -1, Filter.Covariance(period), link.Work);
            Array.Clear(link.Work);
            Vectors.AddProduct(link.Work, 1, first, link.Finite);
            Vectors.AddProduct(link.Work, 1, second, link.Diffuse);
            Vectors.AddProduct(result, -1, Filter.DiffuseCovariance(period), link.Work);
        }
    }

    // The term of the smoothed variance that grows with the initial variance must vanish.
    private bool Determines(StateCombination target)
    {
        if (Filter.Determines(target.Period, target.Weights))
        {
            return true;
        }

        var link = Begin(target.Period, target.Weights);
        Vectors.AddProduct(link.Work, 1, diffuseWeights[target.Period].First, link.Diffuse);
        return Vectors.Dot(link.Diffuse, link.Work) >= (1 - 1e-6) * Vectors.Dot(link.Diffuse, target.Weights);
    }

    /// <summary>The covariance of an earlier combination with the filtered state: its finite and its infinite part.</summary>
    private sealed record Link(double[] Finite, double[] Diffuse, double[] Work);
}
