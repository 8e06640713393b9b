using Almanac.Numerics.Sparse;

namespace Almanac.Models.Factors.Likelihood;

/// <summary>The linear system that all equations of a model write to and read from, and the scratch arrays that they take turns with.</summary>
internal sealed class Workspace(FrontalMatrix matrix, FactorWindows windows, int periods)
{
    public FrontalMatrix Matrix => matrix;

    public FactorWindows Windows => windows;

    /// <summary>The right-hand side while the equations are assembled, then the smoothed means. Factor k in period t is unknown k × periods + t.</summary>
    public double[] Solution { get; } = new double[matrix.Size];

    /// <summary>By period: a series' own term.</summary>
    public double[] Own { get; } = new double[periods];

    /// <summary>By period: the prediction errors of <see cref="Own"/>.</summary>
    public double[] Shocks { get; } = new double[periods];

    /// <summary>By period: the own term's precision matrix times <see cref="Own"/>.</summary>
    public double[] Pull { get; } = new double[periods];

    /// <summary>Over the window: one equation's weights.</summary>
    public double[] Weights { get; } = new double[windows.Stride];

    /// <summary>Over the window: the covariances with one equation's error.</summary>
    public double[] Covariances { get; } = new double[windows.Stride];
}
