"""Reference numbers for the tests of forecast comparisons, residual checks and losses, from statsmodels, scipy and textbook formulas."""
import sys
import warnings
from itertools import combinations
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm
from numpy.typing import NDArray
from scipy import integrate, optimize, stats
from statsmodels.stats.diagnostic import acorr_ljungbox, het_arch
from statsmodels.tsa.stattools import acovf, adfuller, breakvar_heteroskedasticity_test, kpss

Vector = NDArray[np.float64]
MACRO = pd.read_csv(Path(__file__).parents[2] / "pipelines" / "data" / "us-macro-quarterly.csv")
LEVEL: Vector = 100 * np.log(MACRO["realgdp"].to_numpy())
GROWTH: Vector = np.diff(LEVEL)


def show(name: str, *values: float) -> None:
    print(name, ", ".join(f"{value:.9g}" for value in values))


def series_tests() -> None:
    for name, values in (("level", LEVEL), ("growth", GROWTH)):
        for terms in ("c", "ct"):
            show(f"adf {name} {terms}", *adfuller(values, regression=terms)[:3])
            show(f"kpss {name} {terms}", *kpss(values, regression=terms, nlags="auto")[:3])
    residuals = GROWTH - GROWTH.mean()
    show("ljung-box", *acorr_ljungbox(residuals, lags=[12], model_df=2).iloc[0])
    show("jarque-bera", *stats.jarque_bera(residuals))
    show("variance break", *breakvar_heteroskedasticity_test(residuals))
    show("arch", *het_arch(residuals, nlags=4)[:2])


def corrected_t(differences: Vector, horizon: int) -> tuple[float, float]:
    """The Diebold-Mariano statistic with Harvey, Leybourne and Newbold's correction."""
    n, covariances = len(differences), acovf(differences, nlag=horizon - 1, fft=False)
    statistic = differences.mean() / np.sqrt((covariances[0] + 2 * covariances[1:].sum()) / n)
    statistic *= np.sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n)
    return statistic, 2 * stats.t.sf(abs(statistic), n - 1)


def score_statistic(moments: list[Vector], horizon: int) -> float:
    columns = np.column_stack(moments)
    sums = columns.sum(axis=0)
    return float(sums @ np.linalg.solve(sm.stats.sandwich_covariance.S_hac_simple(columns, nlags=2 * horizon - 2), sums))


def confidence_set(losses: Vector, block: int) -> Vector:
    """Hansen, Lunde and Nason (2011), with the range statistic, on resampled rows."""
    n, generator = len(losses), np.random.default_rng(1)
    rows = ((generator.integers(n, size=(20_000, -(-n // block), 1)) + np.arange(block)) % n).reshape(20_000, -1)[:, :n]
    means = losses.mean(axis=0)
    resampled = losses[rows].mean(axis=1) - means
    left, values, highest = list(range(len(means))), np.ones(len(means)), 0.0
    while len(left) > 1:
        gaps = {(i, j): resampled[:, i] - resampled[:, j] for i, j in combinations(left, 2)}
        ratios = {(i, j): (means[i] - means[j]) / gap.std() for (i, j), gap in gaps.items()}
        i, j = max(ratios, key=lambda pair: float(abs(ratios[pair])))
        highest = max(highest, float(np.mean(np.max([abs(gap) / gap.std() for gap in gaps.values()], axis=0) >= abs(ratios[i, j]))))
        loser = i if ratios[i, j] > 0 else j
        values[loser] = highest
        left.remove(loser)
    return values


def forecast_tests(horizon: int) -> None:
    """Rules for growth from origins 2 to 161: damped is 0.5 + 0.35 x last, with a standard deviation of 0.9."""
    last, actual = GROWTH[2:162], GROWTH[2 + horizon:162 + horizon]
    damped, constant, n = 0.5 + 0.35 * last, np.full(160, 0.8), 160
    error, rival = actual - damped, actual - constant
    print(f"horizon {horizon}")
    show("diebold-mariano", *corrected_t(error**2 - rival**2, horizon))
    statistic = corrected_t(rival**2 - error**2 + (constant - damped)**2, horizon)[0]
    show("clark-west", statistic, stats.t.sf(statistic, n - 1))
    show("bias", *corrected_t(error, horizon))
    statistic = score_statistic([error, error * damped], horizon)
    show("mincer-zarnowitz", statistic, stats.chi2.sf(statistic, 2), sm.OLS(actual, sm.add_constant(damped)).fit().params[1])
    z = np.sqrt(12) * (stats.norm.cdf(error / 0.9) - 0.5)
    statistic = score_statistic([z, z**3], horizon) + score_statistic([z**2 - 1, z**4 - 1.8], horizon)
    show("pit", statistic, stats.chi2.sf(statistic, 4))
    if horizon > 1:
        return
    show("t test", *stats.ttest_1samp(error**2 - rival**2, 0))
    px, py, right = np.mean(damped > last), np.mean(actual > last), np.mean((damped > last) == (actual > last))
    chance = px * py + (1 - px) * (1 - py)
    spread = ((2 * py - 1)**2 * px * (1 - px) + (2 * px - 1)**2 * py * (1 - py)) / n + 4 * px * py * (1 - px) * (1 - py) / n**2
    show("pesaran-timmermann", (right - chance) / np.sqrt(chance * (1 - chance) / n - spread), right)
    inside = abs(error) <= 0.9 * stats.norm.ppf(0.75)
    show("coverage 50", *sm.stats.proportions_ztest(inside.sum(), n, 0.5, prop_var=0.5), inside.mean())
    show("confidence set", *confidence_set(np.square(np.column_stack([error, rival, actual - last, actual - 0.2 - 0.7 * last])), 3))
    peaks = (last > GROWTH[1:161]) & (last > GROWTH[:160])
    probability, fell = stats.norm.cdf(last, damped, 0.9)[peaks], (actual < last)[peaks]
    area = stats.mannwhitneyu(probability[fell], probability[~fell]).statistic / (fell.sum() * (~fell).sum())
    show("downturns", len(fell), fell.sum(), np.mean((probability - fell)**2), probability.sum(), area)


def best_forecast(density: stats.rv_continuous, level: float, below: tuple[float, float], above: tuple[float, float]) -> float:
    """Each side's loss is (weight, LINEX asymmetry), with 0 for squared loss."""
    def side(forecast: float, shape: tuple[float, float], low: float, high: float) -> float:
        weight, a = shape
        return weight * float(integrate.quad(
            lambda z: (np.expm1(a * (forecast - z)) - a * (forecast - z) if a else (forecast - z)**2) * density.pdf(z), low, high, epsabs=1e-12)[0])
    reach = 30 if below[1] or above[1] else np.inf
    return float(optimize.minimize_scalar(lambda forecast: side(forecast, below, -reach, level) + side(forecast, above, level, reach)).x)


def decisions() -> None:
    show("squared by case", best_forecast(stats.t(5, 2, 1.5), 3, (4, 0), (1, 0)))
    show("linex by case", best_forecast(stats.norm(2, 1.5), 1, (1, 0.8), (2, -0.5)))
    show("mixed by case", best_forecast(stats.norm(2, 1.5), 3, (1, 0), (3, -1)))
    covariance = [[1, 0.84], [0.84, 1.96]]
    show("both below 0", stats.multivariate_normal([0.5, 0.2], covariance).cdf([0, 0]))
    show("both below 1", stats.multivariate_normal([0.5, 0.2], covariance).cdf([1, 1]))
    show("below 1 and falling", stats.multivariate_normal([0.5, -0.3], [[1, -0.16], [-0.16, 1.28]]).cdf([1, 0]))


def survey(reference: Path) -> None:
    """The SPF's nowcasts of 1985 to 2019, from the folder of reference data that is given as an argument."""
    rows = pd.read_csv(reference / "forecasters" / "spf-median.csv", parse_dates=["origin"])
    rows = rows[(rows["origin"].dt.to_period("Q").astype(str) == rows["period"]) & rows["period"].between("1985Q1", "2019Q4")]
    levels = pd.read_excel(reference / "rtdsm" / "routputMvQd.xlsx", index_col=0).rename(lambda period: period.replace(":", ""))
    errors = (100 * ((levels / levels.shift())**4 - 1)).loc[rows["period"]].sub(rows["value"].to_numpy(), axis=0)
    show("spf first, latest", np.sqrt(np.mean(errors.bfill(axis=1).iloc[:, 0]**2)), np.sqrt(np.mean(errors.iloc[:, -1]**2)))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    series_tests()
    forecast_tests(1)
    forecast_tests(4)
    decisions()
    for folder in sys.argv[1:]:
        survey(Path(folder))
