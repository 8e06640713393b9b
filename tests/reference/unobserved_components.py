"""Fits statsmodels' UnobservedComponents to the shipped US data, and prints the results as JSON.

With no argument it polishes each fit, which gives the numbers in ComponentsTests. With --time it times the default fit for the
components benchmark.
"""

import json
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.tsa.statespace.structural import UnobservedComponents

DATA = Path(__file__).resolve().parents[2] / "pipelines" / "data"


def models() -> dict[str, Any]:
    macro = pd.read_csv(DATA / "us-macro-quarterly.csv")
    monthly = pd.read_csv(DATA / "nyfed" / "2016-07-29.csv")
    output, inflation = 100 * np.log(macro["realgdp"].to_numpy()), macro["infl"].to_numpy()
    production = 100 * np.log(monthly["INDPRO"].dropna().to_numpy())
    specifications: dict[str, tuple[Any, dict[str, Any]]] = {
        "local level": (inflation, {"level": "llevel"}),
        "drift and cycle": (output, {"level": "rwdrift", "autoregressive": 2}),
        "local linear trend and cycle": (output, {"level": True, "stochastic_level": True, "trend": True, "stochastic_trend": True, "autoregressive": 2}),
        "smooth trend": (output, {"level": "strend"}),
        "quarterly seasons": (with_seasons(inflation, 4), {"level": "llevel", "seasonal": 4}),
        "monthly seasons": (with_seasons(production, 12), {"level": "lltrend", "seasonal": 12}),
        "two harmonics": (with_seasons(production, 12), {"level": "lltrend", "freq_seasonal": [{"period": 12, "harmonics": 2}]}),
    }
    return {name: UnobservedComponents(values, use_exact_diffuse=True, **options) for name, (values, options) in specifications.items()}


def with_seasons(values: Any, seasons: int) -> Any:
    """The shipped data are seasonally adjusted, so a slowly changing pattern is put back."""
    period = np.arange(len(values))
    return values + (2 + np.sin(period / 30)) * np.cos(2 * np.pi * period / seasons) + np.sin(4 * np.pi * period / seasons + 1)


def polished(model: Any) -> dict[str, Any]:
    start = model.fit(method="nm", maxiter=3000, disp=False, return_params=True)
    fit = model.fit(start, method="bfgs", gtol=1e-9, disp=False, cov_type="approx")
    forecast = fit.get_forecast(4)
    return {
        "log_likelihood": fit.llf,
        "parameters": dict(zip(fit.param_names, fit.params)),
        "errors": list(fit.bse),
        "forecast": [forecast.predicted_mean[3], forecast.se_mean[3]],
        "level": [fit.level.filtered[100], fit.level.smoothed[100], np.sqrt(fit.level.smoothed_cov[100])],
    }


def timed(model: Any) -> dict[str, float]:
    seconds = []
    for _ in range(3):
        started = time.process_time()
        fit = model.fit(disp=False)
        fit.get_forecast(4)
        fit.cov_params()
        seconds.append(time.process_time() - started)
    return {"seconds": min(seconds), "log_likelihood": fit.llf}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print(json.dumps({name: timed(model) if "--time" in sys.argv else polished(model) for name, model in models().items()}))
