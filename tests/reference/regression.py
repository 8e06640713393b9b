"""Prints the reference numbers of the regression and mixture tests, from statsmodels and scipy on the shipped US data."""
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
from scipy import integrate, optimize, stats
from statsmodels.sandbox.regression.gmm import IV2SLS

macro = pd.read_csv(Path(__file__).parents[2] / "pipelines" / "data" / "us-macro-quarterly.csv")
growth = 400 * np.log(macro[["realgdp", "realcons", "realinv"]]).diff()


def show(name: str, values: Any) -> None:
    print(name, [float(f"{value:.10g}") for value in np.atleast_1d(values)])


def least_squares() -> None:
    x = sm.add_constant(pd.concat([growth.realgdp.shift(1), growth.realgdp.shift(2), macro.tbilrate.shift(1)], axis=1))
    fit = sm.OLS(growth.realgdp, x, missing="drop").fit()
    show("ols", fit.params)
    show("ols errors", fit.bse)
    show("ols log-likelihood", fit.llf)
    following = fit.get_prediction(np.array([[1, growth.realgdp.iloc[-1], growth.realgdp.iloc[-2], macro.tbilrate.iloc[-1]]]))
    show("ols 90% band", following.conf_int(obs=True, alpha=0.1)[0])


def two_stage() -> None:
    rows = pd.concat([growth.realcons, growth.realgdp, growth.realgdp.shift(1), growth.realinv.shift(1), macro.tbilrate.shift(1)], axis=1).dropna().to_numpy()
    fit = IV2SLS(rows[:, 0], sm.add_constant(rows[:, 1]), sm.add_constant(rows[:, 2:])).fit()
    show("2sls", fit.params)
    show("2sls errors", fit.bse)


def drifting() -> None:
    y, lagged = macro.infl.to_numpy()[2:], macro.infl.to_numpy()[1:-1]
    model = sm.tsa.statespace.MLEModel(y, k_states=2, initialization="diffuse")
    model["design"] = np.array([[np.ones_like(lagged), lagged]])
    model["transition"] = model["selection"] = np.eye(2)

    def cost(deviations: Any) -> float:
        model["obs_cov"], model["state_cov"] = np.diag(deviations[:1] ** 2), np.diag(deviations[1:] ** 2)
        return -float(model.ssm.loglike())

    best = optimize.minimize(cost, [2, 0.5, 0.05], method="Nelder-Mead", options={"xatol": 1e-8, "fatol": 1e-10})
    show("drift deviations", np.abs(best.x))
    show("drift log-likelihood", -cost(best.x))
    smoothed = model.ssm.smooth()
    show("drift smoothed coefficients in period 100", smoothed.smoothed_state[:, 100])
    show("drift forecast variance in period 100", smoothed.forecasts_error_cov[0, 0, 100])
    show("drift forecast", smoothed.predicted_state[:, -1] @ [1, y[-1]])


def mixture() -> None:
    parts = [(0.5, stats.t(4, 1, 2)), (0.3, stats.norm(-3, 0.2)), (0.2, stats.t(30, 8, 5))]

    def cdf(value: float) -> float:
        return float(sum(weight * part.cdf(value) for weight, part in parts))

    edges = [-np.inf, -30, -4, -3, -2, 0.7, 30, np.inf]
    show("mixture crps at 0.7", sum(integrate.quad(lambda x: (cdf(x) - (x >= 0.7)) ** 2, low, high)[0] for low, high in zip(edges, edges[1:])))
    show("mixture quantiles", [optimize.brentq(lambda x: cdf(x) - share, -50, 50, xtol=1e-13) for share in (0.05, 0.5, 0.95)])
    show("mixture log density at 0.7", np.log(sum(weight * part.pdf(0.7) for weight, part in parts)))


least_squares()
two_stage()
drifting()
mixture()
show("non-central F tails", [stats.ncf.sf(1.11, 136, 216, 2 * 68), stats.ncf.sf(2.5, 8, 90, 1), stats.ncf.sf(2.1, 1432, 7000, 1432)])
