"""Reference figures for the factor family, from statsmodels.

Without arguments it prints those that the tests hold, for the shipped New York Fed vintages. With `--index DATA` it prints the
coincident index's drift at Kim and Nelson's estimates. With `--time DATA` it times an EM iteration on FRED-MD.
"""
import json
import resource
import sys
import time
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import scipy.linalg
import scipy.optimize
import statsmodels.api as sm

NYFED = Path(__file__).resolve().parents[2] / "pipelines" / "data" / "nyfed"
MONTHLY = ["INDPRO", "PAYEMS", "RSAFS", "DGORDER", "BOPTEXP", "BUSINV"]


def annualized(quarterly: pd.Series) -> pd.Series:
    return 100 * ((quarterly / quarterly.shift()) ** 4 - 1)


def vintage(day: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    levels = pd.read_csv(NYFED / f"{day}.csv", index_col=0)
    levels.index = pd.period_range("1985-01", periods=len(levels), freq="M")
    output = levels["GDPC1"].dropna()
    output.index = output.index.asfreq("Q")
    monthly = 100 * (levels[MONTHLY] / levels[MONTHLY].shift() - 1)
    return monthly.truncate(before="2000-01").dropna(how="all"), annualized(output).truncate(before="2000Q1").to_frame()


def maximise(model: Any, start: Any, **options: Any) -> Any:
    """Quasi-Newton steps on differences of the exact likelihood: statsmodels' EM, and its own gradient, stop short of the maximum."""
    found = scipy.optimize.minimize(
        lambda free: -model.loglike(free, transformed=False), model.untransform_params(np.asarray(start)), method="BFGS", jac="3-point", tol=1e-4)
    return model.smooth(model.transform_params(found.x), **options)


def mixed_frequency(autoregressive: bool) -> dict[str, Any]:
    (monthly, quarterly), (later_monthly, later_quarterly) = vintage("2016-06-29"), vintage("2016-07-29")
    model = sm.tsa.DynamicFactorMQ(monthly, endog_quarterly=quarterly, factors=1, factor_orders=2, idiosyncratic_ar1=autoregressive)
    start = model.fit(maxiter=20, disp=0).params
    if autoregressive:
        # From statsmodels' own start the search ends at a lower maximum, -1441.71, where the factor follows payrolls.
        start.update({"L1.0->0": 0.4, "L2.0->0": 0.4, "L1.eps_M.PAYEMS": 0.8, "L1.eps_M.BUSINV": 0.8, "loading.0->PAYEMS": 0.1, "loading.0->BUSINV": 0.1})
    fit = maximise(model, start, cov_type="none")
    forecast = fit.get_prediction(start="2016-09", end="2016-09")
    later = fit.apply(later_monthly, endog_quarterly=later_quarterly, retain_standardization=True)
    news = later.news(fit, impact_date="2016-09", impacted_variable="GDPC1", comparison_type="previous")
    return {
        "log_likelihood": fit.llf,
        "2016Q3": [forecast.predicted_mean["GDPC1"].iloc[0], forecast.se_mean["GDPC1"].iloc[0]],
        "revisions": news.revision_impacts["GDPC1"].iloc[0],
        "releases": {f"{name} {period}": impact for (_, _, period, name), impact in news.details_by_impact["impact"].items()},
    }


def standard_errors() -> dict[str, list[float]]:
    monthly = vintage("2016-06-29")[0]
    model = sm.tsa.DynamicFactor((monthly - monthly.mean()) / monthly.std(), k_factors=1, factor_order=1, error_order=1)
    fit = maximise(model, model.fit(maxiter=200, disp=0).params, cov_type="approx")
    return {name: [fit.params[name], fit.bse[name]] for name in fit.params.index if "INDPRO" in name or name == "L1.f1.f1"}


def index_drift(data: Path) -> float:
    """Equations 3.125 and 3.132 of Kim and Nelson (1999), at the estimates of their table 3.3."""
    growth = 100 * np.log(pd.read_csv(data / "textbook" / "coincident.csv", index_col=0).iloc[:, :4]).diff()
    own = [(-0.0903, -0.0020), (-0.3156, -0.0249), (-0.3703, -0.0343), (-0.0261, 0.3435)]
    transition = scipy.linalg.block_diag(*(scipy.linalg.companion([1, *-np.array(lags)]) for lags in [(0.5505, 0.0079, 0, 0), *own]))
    shocks = np.diag([1, 0, 0, 0, 0.2439, 0, 0.3079, 0, 0.6412, 0, 0.0191, 0])
    loadings = np.array([[0.6412, 0, 0, 0], [0.2420, 0, 0, 0], [0.5071, 0, 0, 0], [0.1402, 0.0081, 0.0105, 0.0438]])
    design = np.hstack([loadings, np.kron(np.eye(4), [1, 0])])
    covariance = np.eye(12)
    for _ in range(1000):
        gain = covariance @ design.T @ np.linalg.inv(design @ covariance @ design.T)
        covariance = transition @ (covariance - gain @ design @ covariance) @ transition.T + shocks
    return float(np.linalg.solve(np.eye(12) - (np.eye(12) - gain @ design) @ transition, gain)[0] @ growth.mean())


def coded(series: pd.Series, code: int) -> pd.Series:
    """FRED-MD's transformations: levels, logs or growth, differenced up to twice."""
    values = series / series.shift() - 1 if code == 7 else np.log(series) if code >= 4 else series
    for _ in range(1 if code == 7 else (code - 1) % 3):
        values = values.diff()
    return values


def iteration_seconds(data: Path) -> dict[str, float]:
    """CPU seconds for one iteration, from the difference between a longer fit and a shorter one."""
    table = pd.read_csv(data / "fred-md" / "2019-12.csv", index_col=0).dropna(how="all")
    months = pd.PeriodIndex(pd.to_datetime(table.index[1:]), freq="M")
    monthly = pd.DataFrame({name: coded(column.iloc[1:].set_axis(months), int(column.iloc[0])) for name, column in table.items()})
    monthly = monthly.truncate(before="1985-01")
    monthly = monthly.where((monthly - monthly.median()).abs() <= 10 * monthly.quantile([0.25, 0.75]).diff().iloc[1])
    output = pd.read_excel(data / "rtdsm" / "routputMvQd.xlsx", index_col=0)["ROUTPUT19M12"].dropna()
    output.index = pd.PeriodIndex([label.replace(":", "") for label in output.index], freq="Q")
    quarterly = annualized(output).truncate(before="1985Q1").to_frame()
    figures = {}
    for name, autoregressive in (("white", False), ("ar1", True)):
        model = sm.tsa.DynamicFactorMQ(
            monthly, endog_quarterly=quarterly, factors=1, factor_multiplicities=4, factor_orders=2, idiosyncratic_ar1=autoregressive)
        start, clock = model.start_params, []
        for iterations in (1, 1, 4):
            model.fit(start_params=start, maxiter=iterations, tolerance=0, disp=0, return_params=True)
            clock.append(time.process_time())
        figures[name] = (clock[2] - 2 * clock[1] + clock[0]) / 3
    return {**figures, "megabytes": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}


def main(arguments: list[str]) -> Any:
    warnings.simplefilter("ignore")
    if arguments:
        return iteration_seconds(Path(arguments[1])) if arguments[0] == "--time" else index_drift(Path(arguments[1]))
    return {"white": mixed_frequency(False), "ar1": mixed_frequency(True), "standard_errors": standard_errors()}


if __name__ == "__main__":
    print(json.dumps(main(sys.argv[1:]), indent=1))
