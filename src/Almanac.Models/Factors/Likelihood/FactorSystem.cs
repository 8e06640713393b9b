using System.Runtime.CompilerServices;
using Almanac.Models.Factors.Data;
using Almanac.Numerics.Kernels;
using Almanac.Numerics.Sparse;
using Almanac.Series;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>
/// A factor model on one panel as one sparse linear system, whose solution is what a Kalman smoother would give. Its unknowns are the
/// factors in every period, own terms where they are not observed, and the multipliers of exact observations. The determinant gives the
/// likelihood, and the inverse's entries near the diagonal give the score. The cost is linear in series and in periods.
/// </summary>
internal sealed class FactorSystem
{
    private readonly BlockEquations[] blocks;
    private readonly int constraints;

    /// <param name="structure">The model.</param>
    /// <param name="panel">The data.</param>
    /// <param name="wanted">By series, the periods in which its path will be asked for.</param>
    /// <param name="reported">Whether each of those periods needs a variance.</param>
    public FactorSystem(FactorStructure structure, FactorPanel panel, IReadOnlyDictionary<int, Stretch>? wanted = null, bool reported = false)
    {
        (Structure, Observations) = (structure, panel.Observations);
        var (sparsity, periods) = (new Sparsity(), panel.Periods);
        var depth = structure.Series.Select((shape, series) => SeriesEquations.Depth(shape, panel, series))
            .Concat(structure.Blocks.Select(block => Math.Max(block.Order, block.MaOrder) + 1)).Max();
        FactorWindows.Declare(sparsity, structure.FactorCount, periods, depth);
        blocks = [.. structure.Blocks.Select(block => new BlockEquations(block, periods))];
        Series = [.. structure.Series.Select((shape, series) =>
            new SeriesEquations(sparsity, shape, panel, series, wanted?.TryGetValue(series, out var stretch) == true ? stretch : null, reported))];
        constraints = Series.Sum(series => series.Constraints);
        var stretches = blocks.SelectMany(block => block.Stretches).Concat(Series.SelectMany(series => series.Stretches));
        try
        {
            var matrix = new FrontalMatrix(sparsity);
            Space = new(matrix, new(structure.FactorCount, periods, depth, stretches, matrix), periods);
        }
        catch (InsufficientMemoryException cause)
        {
            throw new InputException(
                $"the model is too large for {periods} periods; use fewer factors or lags, or fewer series with a lower frequency or a moving average", cause);
        }
    }

    public FactorStructure Structure { get; }

    public SeriesEquations[] Series { get; }

    public Workspace Space { get; }

    public int Observations { get; }

    /// <summary>Finds the smoothed means. False if the model does not exist at these parameters.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool Solve(ReadOnlySpan<double> point)
    {
        Array.Clear(Space.Matrix.Entries);
        Array.Clear(Space.Solution);
        Space.Windows.Clear();
        foreach (var block in blocks)
        {
            if (!block.Assemble(point, Space))
            {
                return false;
            }
        }

        foreach (var series in Series)
        {
            series.Assemble(point, Space);
        }

        Space.Windows.Scatter(Space.Matrix.Entries);
        if (!Space.Matrix.Factorise(constraints))
        {
            return false;
        }

        Space.Matrix.Solve(Space.Solution);
        return true;
    }

    /// <summary>
    /// One E-step: returns the log-likelihood, with a flat density of 1 for the trends' first values, and writes its gradient, which is
    /// that of the expected log density of complete data. It is −∞ where the model does not exist.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        if (!Solve(point))
        {
            return double.NegativeInfinity;
        }

        Space.Matrix.Invert();
        Space.Windows.Gather(Space.Matrix.Inverse, Space.Solution);
        gradient.Clear();
        var value = -0.5 * ((Observations * Math.Log(2 * Math.PI)) + Space.Matrix.LogDeterminant);
        foreach (var block in blocks)
        {
            value += block.Collect(Space, gradient);
        }

        foreach (var series in Series)
        {
            value += series.Collect(point, Space, gradient);
        }

        return double.IsFinite(value) && double.IsFinite(Kernel.Dot(gradient, gradient)) ? value : double.NegativeInfinity;
    }

    /// <summary>At the point of the last <see cref="Evaluate"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    public Information Information(ReadOnlySpan<double> point, bool observed)
    {
        var information = new Information(observed);
        foreach (var block in blocks)
        {
            block.AddInformation(Space, information);
        }

        foreach (var series in Series)
        {
            series.AddInformation(point, Space, information);
        }

        return information;
    }
}
