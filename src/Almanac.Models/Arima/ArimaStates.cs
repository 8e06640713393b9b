using Almanac.Numerics.Polynomials;
using Almanac.Numerics.StateSpace;

namespace Almanac.Models.Arima;

/// <summary>An ARIMA process in state-space form (Durbin and Koopman 2012, section 3.4): the ARMA states, then the series' diffuse lags.</summary>
internal static class ArimaStates
{
    public static int Count(LagPolynomial ar, LagPolynomial ma, LagPolynomial differences) => Math.Max(ar.Degree, ma.Degree + 1) + differences.Degree;

    public static StateSpaceModel Build(LagPolynomial ar, LagPolynomial ma, LagPolynomial differences, double variance)
    {
        var model = new StateSpaceModel(1, Count(ar, ma, differences));
        var size = model.States - differences.Degree;
        model.Design[0, 0] = 1;
        for (var row = 0; row < size; row++)
        {
            model.Transition[row, 0] = -ar[row + 1];
            for (var column = 0; column < size; column++)
            {
                model.Shocks[row, column] = variance * ma[row] * ma[column];
            }

            if (row > 0)
            {
                model.Transition[row - 1, row] = 1;
            }
        }

        for (var state = size; state < model.States; state++)
        {
            model.Starts[state] = StateStart.Diffuse;
            model.Design[0, state] = model.Transition[size, state] = -differences[state - size + 1];
            model.Transition[state, state == size ? 0 : state - 1] = 1;
        }

        return model;
    }
}
