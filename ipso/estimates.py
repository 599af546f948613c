"""What a sample of runs says, with its 95 % interval. Chapter 5 explains the intervals."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

RESAMPLES = 1000


class Estimate(NamedTuple):
    """A value and its 95 % interval. It takes a number's format: ``f"{estimate:.1%}"``."""

    value: float
    low: float = np.nan
    high: float = np.nan

    def __format__(self, spec: str) -> str:
        if np.isnan(self.value):
            return "too few runs"
        value, low, high = (format(x, "z" + spec.lstrip("z")) for x in self)
        if low == high and high in ("0%", "100%"):  # no sample can show "never" or "always"
            return "under 1%" if high == "0%" else "over 99%"
        return f"{value} (too few runs)" if np.isnan(self.low) else f"{value} ({low} to {high})"


def mean(sample: ArrayLike) -> Estimate:
    """The mean, with Student's interval."""
    x = np.asarray(sample, float)
    if len(x) < 2:
        return Estimate(x.mean())
    margin = stats.t.ppf(0.975, len(x) - 1) * x.std(ddof=1) / np.sqrt(len(x))
    return Estimate(x.mean(), x.mean() - margin, x.mean() + margin)


def share(hits: ArrayLike) -> Estimate:
    """The share of true values, with Wilson's interval."""
    x = np.asarray(hits, bool)
    interval = stats.binomtest(int(x.sum()), len(x)).proportion_ci(method="wilson")
    return Estimate(x.mean(), *interval)


def bootstrap(statistic: Callable[..., float], *samples: ArrayLike) -> Estimate:
    """Any statistic of independent samples, with the middle 95 % of its values on resamples."""
    arrays = [np.asarray(sample, float) for sample in samples]
    if min(map(len, arrays)) < 2:
        return Estimate(statistic(*arrays))
    rng = np.random.default_rng(0)
    values = [statistic(*(rng.choice(x, len(x)) for x in arrays)) for _ in range(RESAMPLES)]
    return Estimate(statistic(*arrays), *np.quantile(values, [0.025, 0.975]))


def difference(first: ArrayLike, second: ArrayLike) -> Estimate:
    """The first sample's mean less the second's."""
    return bootstrap(lambda x, y: x.mean() - y.mean(), first, second)


def spread(sample: ArrayLike) -> Estimate:
    """The sample standard deviation."""
    return bootstrap(lambda x: x.std(ddof=1) if len(x) > 1 else np.nan, sample)


def at_least_once(hits: ArrayLike, runs: int) -> Estimate:
    """The chance that a study of `runs` runs holds a hit, from the share of hits in a sample."""
    return Estimate(*(1 - (1 - own) ** runs for own in share(hits)))


def chance(first: ArrayLike, second: ArrayLike, best_of: int = 1) -> float:
    """The chance that a run like the first is cheaper than one like the second; a tie is half.

    With `best_of`, each side is the best of that many runs.
    """
    x, y = np.sort(first), np.sort(second)
    is_best = -np.diff(np.linspace(1, 0, len(y) + 1) ** best_of)  # for each rank of y
    dearer = [1 - x.searchsorted(y, "left") / len(x), 1 - x.searchsorted(y, "right") / len(x)]
    return float((is_best * (1 - np.mean(np.power(dearer, best_of), axis=0))).sum())


def wins(first: ArrayLike, second: ArrayLike, best_of: int = 1) -> Estimate:
    """That `chance`, with its interval."""
    return bootstrap(lambda x, y: chance(x, y, best_of), first, second)


def welch(sample: ArrayLike, mean: float, std: float, runs: int) -> float:
    """The p-value of Welch's test of a sample against a printed mean and standard deviation."""
    x = np.asarray(sample, float)
    if len(x) < 2:
        return np.nan
    ours = x.mean(), x.std(ddof=1), len(x)
    return stats.ttest_ind_from_stats(*ours, mean, std, runs, equal_var=False).pvalue
