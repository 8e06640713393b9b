using Almanac.Series.Settings;

namespace Almanac.Evaluation;

/// <summary>The cost of a point forecast's error, which may depend on whether a turn comes.</summary>
internal sealed record LossSettings : IChecked
{
    /// <summary>LINEX asymmetry: above 0 a forecast that is too high costs more, below 0 one that is too low. Default: squared loss.</summary>
    public double? Linex { get; init; }

    /// <summary>Multiplies the loss. Default: 1.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The loss if a downturn case ends in a downturn. Default: the general loss.</summary>
    public LossShape? Downturn { get; init; }

    /// <summary>The loss if a downturn case ends in no downturn. Default: the general loss.</summary>
    public LossShape? NoDownturn { get; init; }

    /// <summary>The loss if an upturn case ends in an upturn. Default: the general loss.</summary>
    public LossShape? Upturn { get; init; }

    /// <summary>The loss if an upturn case ends in no upturn. Default: the general loss.</summary>
    public LossShape? NoUpturn { get; init; }

    /// <summary>Choose the turning-point call and the point forecast together, adding the costs of wrong calls. Default: false.</summary>
    public bool Joint { get; init; }

    internal LossShape General => new() { Linex = Linex, Weight = Weight };

    public IEnumerable<SettingProblem> Check() => General.Check();
}

/// <summary>weight × e², or weight × (exp(a e) − a e − 1) with a = linex, where e is forecast − actual.</summary>
internal sealed record LossShape : IChecked
{
    /// <summary>LINEX asymmetry: above 0 a forecast that is too high costs more, below 0 one that is too low. Default: squared loss.</summary>
    public double? Linex { get; init; }

    /// <summary>Multiplies the loss. Default: 1.</summary>
    public double Weight { get; init; } = 1;

    public IEnumerable<SettingProblem> Check()
    {
        if (Linex is { } asymmetry && (asymmetry == 0 || !double.IsFinite(asymmetry)))
        {
            yield return new("linex", "'linex' must be a number other than 0; leave it out for squared loss");
        }

        if (!(Weight > 0 && double.IsFinite(Weight)))
        {
            yield return new("weight", "a weight must be a number above 0");
        }
    }

    internal double Of(double excess) => Weight * (Linex is { } a ? double.ExpM1(a * excess) - (a * excess) : excess * excess);
}
