using Almanac.Numerics.StateSpace;
using Almanac.Series;

namespace Almanac.Models.Components;

/// <summary>The seasonal states, in dummy or trigonometric form (Durbin and Koopman 2012, section 3.2.2).</summary>
internal sealed class SeasonalPattern
{
    private readonly int seasons;
    private readonly int? harmonics;

    public SeasonalPattern(SeasonalSettings settings, Frequency frequency)
    {
        (seasons, harmonics) = (settings.Period ?? (frequency == Frequency.Daily ? 7 : frequency.PeriodsPerYear()), settings.Harmonics);
        if (seasons < 2 || 2 * harmonics > seasons)
        {
            throw new InputException(seasons < 2
                ? "annual data have no seasons; remove 'seasonal' or give it a period"
                : $"{frequency.Word()} data have {seasons} seasons and so at most {seasons / 2} harmonics; lower 'seasonal.harmonics'");
        }

        // The wave of two periods has no sine.
        States = Math.Min(2 * harmonics ?? seasons, seasons - 1);
    }

    public int States { get; }

    /// <summary>The number of first states that have a shock.</summary>
    public int ShockedStates => harmonics is null ? 1 : States;

    /// <summary>Writes the pattern's fixed entries, from the state <paramref name="first"/> on.</summary>
    public void Place(StateSpaceModel model, int first)
    {
        for (var state = first; state < first + States; state++)
        {
            model.Starts[state] = StateStart.Diffuse;
            if (harmonics is null)
            {
                model.Design[0, first] = 1;
                model.Transition[first, state] = -1;
                model.Transition[state, Math.Max(first, state - 1)] = state == first ? -1 : 1;
                continue;
            }

            var (wave, part) = Math.DivRem(state - first, 2);
            var (sin, cos) = double.SinCosPi(2.0 * (wave + 1) / seasons);
            model.Design[0, state] = 1 - part;
            model.Transition[state, state] = cos;
            if (part == 1)
            {
                (model.Transition[state - 1, state], model.Transition[state, state - 1]) = (sin, -sin);
            }
        }
    }
}
