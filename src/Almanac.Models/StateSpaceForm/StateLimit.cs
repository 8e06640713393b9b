using Almanac.Series;

namespace Almanac.Models.StateSpaceForm;

/// <summary>The size beyond which a state-space model is refused. The smoother keeps two covariance matrices for each period.</summary>
internal static class StateLimit
{
    public const int States = 200;

    /// <summary>Periods × states², which is then 640 MB.</summary>
    public const long Cells = 40_000_000;

    public const int Parameters = 300;

    /// <exception cref="InputException">The model is too large.</exception>
    public static void Check(long states, int periods)
    {
        if (states > States)
        {
            throw new InputException($"the model needs {states} states and the limit is {States}; use fewer series, lags or seasonal terms");
        }

        if (states * states * periods > Cells)
        {
            throw new InputException(
                $"{states} states can be smoothed over at most {Cells / (states * states)} periods, not {periods}; shorten the sample or use fewer states");
        }
    }

    /// <exception cref="InputException">There are too many to search over.</exception>
    public static void CheckParameters(int count)
    {
        if (count > Parameters)
        {
            throw new InputException($"the model has {count} parameters and the limit is {Parameters}; use fewer series or lags, or 'type: factor'");
        }
    }
}
