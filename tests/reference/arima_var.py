"""Prints the statsmodels figures that the tests of the ARIMA and VAR families hold. Run from the project's root."""
import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.api import SARIMAX, VAR, VARMAX, VECM
from statsmodels.tsa.coint_tables import c_sja, c_sjt
from statsmodels.tsa.vector_ar.vecm import coint_johansen

warnings.simplefilter("ignore")
MACRO = pd.read_csv("pipelines/data/us-macro-quarterly.csv")


def show(label: str, values: Any) -> None:
    print(f"  {label}: {', '.join(f'{value:.9g}' for value in np.ravel(values))}")


def maximise(model: Any) -> Any:
    """The default search stops early, so a simplex search goes on from its end."""
    return model.fit(model.fit(disp=0, maxiter=500).params, method="nm", maxiter=5000, xtol=1e-8, ftol=1e-12, disp=0, cov_type="approx")


def arima(label: str, values: Any, future: Any = None, **settings: Any) -> None:
    fit = maximise(SARIMAX(np.asarray(values), use_exact_diffuse=True, **settings))
    forecast = fit.get_forecast(4, exog=future)
    print(label)
    show("log-likelihood less the diffuse observations' constants", fit.llf + fit.nobs_diffuse * np.log(2 * np.pi) / 2)
    show(" ".join(fit.param_names), fit.params)
    show("standard errors", fit.bse)
    show("means", forecast.predicted_mean)
    show("sds", forecast.se_mean)


def arimas() -> None:
    arima("unemployment", MACRO.unemp, order=(2, 1, 0))
    arima("money", 100 * np.log(MACRO.m1), order=(1, 1, 1), seasonal_order=(1, 0, 1, 4))
    arima("airline", 100 * np.log(MACRO["pop"]), order=(0, 1, 1), seasonal_order=(0, 1, 1, 4))
    arima("gaps", MACRO.unemp.mask(MACRO.index.isin([50, 51, 120, 200])), order=(1, 1, 1))
    output = 100 * np.log(MACRO.realgdp.to_numpy())
    path = np.append(output, [948, 949, 950, 951])
    design = np.column_stack([np.arange(len(path) - 1), path[1:], path[:-1]])
    arima("okun", MACRO.unemp[1:], design[-4:], exog=design[:-4], order=(1, 1, 0))


def around_gaps(values: Any) -> Any:
    """A VAR(2) by least squares on the complete rows, and its next value through VARMAX's filter."""
    rows = np.column_stack([values[2:], np.ones(len(values) - 2), values[1:-1], values[:-2]])
    rows = rows[~np.isnan(rows).any(axis=1)]
    weights = np.linalg.lstsq(rows[:, 3:], rows[:, :3], rcond=None)[0]
    errors = rows[:, :3] - rows[:, 3:] @ weights
    root = np.linalg.cholesky(errors.T @ errors / (len(rows) - 7))
    return VARMAX(values, order=(2, 0)).filter(np.r_[weights[0], weights[1:].T.ravel(), root[np.tril_indices(3)]]).forecast(1)[0, 0]


def vectors() -> None:
    growth = 100 * np.diff(np.log(MACRO[["realgdp", "realcons", "realinv"]].to_numpy()), axis=0)
    fit = VAR(growth).fit(2)
    print("var")
    show("log-likelihood", fit.llf)
    show("first equation", fit.params[:, 0])
    show("standard errors", fit.stderr[:, 0])
    show("means", fit.forecast(growth, 4)[:, 0])
    show("sds", np.sqrt(fit.mse(4)[:, 0, 0]))
    show("investment after an orthogonal output shock", fit.orth_ma_rep(3)[:, 2, 0])
    show("largest root", 1 / np.abs(fit.roots).min())
    print("  orders:", VAR(MACRO[["unemp", "tbilrate", "infl"]].to_numpy()).select_order(8).selected_orders)
    rates = MACRO[["unemp", "tbilrate", "infl"]].to_numpy()
    rates[[100, 201], 2] = np.nan
    show("unemployment, with two gaps in inflation", around_gaps(rates))
    moving = maximise(VARMAX(growth[:, :2], order=(0, 2)))
    print("vma")
    show("log-likelihood", moving.llf)
    show(" ".join(moving.param_names[:4]), moving.params[:4])
    show("standard errors", moving.bse[:4])
    show("means", moving.forecast(4)[:, 0])
    show("sds", moving.get_forecast(4).se_mean[:, 0])


def cointegration() -> None:
    levels = 100 * np.log(MACRO[["realgdp", "realcons", "realinv"]].to_numpy())
    for terms in ("co", "ci", "n"):
        fit = VECM(levels, k_ar_diff=2, coint_rank=1, deterministic=terms).fit()
        print("vecm", terms)
        show("log-likelihood, second weight, its error, first adjustment, fourth mean",
             [fit.llf, fit.beta[1, 0], fit.stderr_beta[1, 0], fit.alpha[0, 0], fit.predict(4)[3, 0]])
    test = coint_johansen(levels, 0, 2)
    show("trace", test.lr1)
    show("largest eigenvalue", test.lr2)
    for order in (-1, 0):
        show(f"5% trace points, order {order}", [c_sjt(trends, order)[1] for trends in (1, 2, 3, 6, 10)])
        show(f"5% eigenvalue points, order {order}", [c_sja(trends, order)[1] for trends in (1, 2, 3, 6, 10)])


arimas()
vectors()
cointegration()
