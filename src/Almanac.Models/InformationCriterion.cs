namespace Almanac.Models;

/// <summary>How automatic orders trade fit against the number of parameters.</summary>
public enum InformationCriterion
{
    /// <summary>Akaike's, corrected for small samples.</summary>
    Aicc,

    /// <summary>Akaike's.</summary>
    Aic,

    /// <summary>Schwarz's, which chooses smaller models.</summary>
    Bic,
}

internal static class InformationCriteria
{
    /// <summary>Lower is better. In a system, all <paramref name="equations"/> have that many parameters (Hurvich and Tsai 1993).</summary>
    public static double Of(this InformationCriterion criterion, double logLikelihood, int parameters, int observations, int equations = 1) =>
        (-2 * logLikelihood) + (parameters * equations * criterion switch
        {
            InformationCriterion.Aic => 2,
            InformationCriterion.Bic => Math.Log(observations),
            _ => observations > parameters + equations ? 2.0 * observations / (observations - parameters - equations) : double.PositiveInfinity,
        });
}
