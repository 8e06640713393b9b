"""Times statsmodels' SARIMAX and VARMAX, with their default searches, on the cases of the benchmark `arima`. Prints JSON."""
import json
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.api import SARIMAX, VARMAX

warnings.simplefilter("ignore")
DATA = Path(__file__).resolve().parents[2] / "pipelines" / "data"
MACRO = pd.read_csv(DATA / "us-macro-quarterly.csv")
LOGS = 100 * np.log(MACRO[["realgdp", "realcons", "realinv", "m1"]].to_numpy())
GROWTH = np.diff(LOGS[:, :3], axis=0)
HOUSING = 100 * np.log(pd.read_csv(DATA / "nyfed" / "2016-06-29.csv").HOUST.dropna().to_numpy())
UNEMPLOYMENT = MACRO.unemp.to_numpy()
GAPPED = np.where(np.isin(np.arange(len(UNEMPLOYMENT)), [50, 51, 120, 200]), np.nan, UNEMPLOYMENT)

CASES: dict[str, Callable[[], Any]] = {
    "ARIMA(2,1,1)": lambda: SARIMAX(UNEMPLOYMENT, order=(2, 1, 1)),
    "ARIMA(1,1,1), gaps": lambda: SARIMAX(GAPPED, order=(1, 1, 1)),
    "ARIMA(1,1,1), a regressor": lambda: SARIMAX(UNEMPLOYMENT, exog=LOGS[:, 0], order=(1, 1, 1)),
    "ARIMA(1,1,1)(1,0,1)[4]": lambda: SARIMAX(LOGS[:, 3], order=(1, 1, 1), seasonal_order=(1, 0, 1, 4)),
    "ARIMA(0,1,1)(0,1,1)[12]": lambda: SARIMAX(HOUSING, order=(0, 1, 1), seasonal_order=(0, 1, 1, 12)),
    "VAR(2), 3 series": lambda: VARMAX(GROWTH, order=(2, 0)),
    "VMA(1), 3 series": lambda: VARMAX(GROWTH, order=(0, 1)),
    "VARMA(1,1), 2 series": lambda: VARMAX(GROWTH[:, :2], order=(1, 1)),
    "VARMA(1,1), 3 series": lambda: VARMAX(GROWTH, order=(1, 1)),
}


def likelihood(fit: Any) -> float:
    """At its estimates, and on the observations that Almanac counts: SARIMAX's large starting variance is only an approximation."""
    model = fit.model
    if isinstance(model, VARMAX):
        return float(fit.llf_obs[model.k_ar if model.k_ma == 0 else 0:].sum())
    exact = model.clone(model.data.orig_endog, exog=model.data.orig_exog, use_exact_diffuse=True).filter(fit.params)
    return float(exact.llf + exact.nobs_diffuse * np.log(2 * np.pi) / 2)


def measure(build: Callable[[], Any]) -> dict[str, float]:
    """The best of the runs that fit into a second, each a fit without standard errors and a forecast."""
    times: list[float] = []
    while sum(times) < 1:
        started = time.process_time()
        model = build()
        fit = model.fit(disp=0, cov_type="none")
        fit.get_forecast(4, exog=None if model.exog is None else model.exog[-4:])
        times.append(time.process_time() - started)
    return {"seconds": min(times), "log_likelihood": likelihood(fit)}


print(json.dumps({name: measure(build) for name, build in CASES.items()}))
