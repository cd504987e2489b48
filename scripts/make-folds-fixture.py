"""Prints test/fixtures/scikit-learn-folds.json: what scikit-learn and SciPy make of random rows."""
import json

import numpy as np
import sklearn
from scipy.stats import t
from sklearn.linear_model import LinearRegression, LogisticRegression
from sklearn.metrics import brier_score_loss, log_loss, roc_auc_score
from sklearn.model_selection import PredefinedSplit, StratifiedGroupKFold, TimeSeriesSplit
from sklearn.preprocessing import StandardScaler

random = np.random.default_rng(1)


def grouped(groups, folds, rate):
    """Each group's count of negatives and positives, and the fold that it is given."""
    sizes = np.ceil(random.lognormal(1.5, 1.2, groups)).astype(int)
    positives = random.binomial(sizes, random.beta(1, 1 / rate - 1, groups))
    group = np.repeat(np.arange(groups), sizes)
    y = np.concatenate([np.arange(size) < count for size, count in zip(sizes, positives)])
    fold_of = np.zeros(groups, int)
    for fold, (_, held) in enumerate(StratifiedGroupKFold(folds).split(y, y, group)):
        fold_of[group[held]] = fold
    return {"folds": folds, "counts": np.c_[sizes - positives, positives], "foldOf": fold_of}


def sides(splits):
    return [{"training": training, "heldOut": held} for training, held in splits]


def regressions(rows=60):
    """Inputs on unlike scales, with gaps, a copy and a constant, and three folds."""
    signal = random.normal(size=(rows, 3))
    X = np.c_[signal[:, 0] * 1000 + 5000, np.exp(2 * signal[:, 1]), signal[:, 2] / 1000].round(6)
    X[random.choice(rows, 8, replace=False), 0] = np.nan
    X = np.c_[X, X[:, 1], np.zeros(rows)]
    numbers = (signal @ [1, 0.7, -0.5] + random.normal(size=rows)).round(4)
    classes = (numbers > 0.4).astype(int)
    weights = random.uniform(0.2, 3, rows).round(2)
    labels = np.arange(rows) % 3

    def held_out(w):
        odds, fitted, figures = np.zeros(rows), np.zeros(rows), []
        for a, b in PredefinedSplit(labels).split():
            means = np.ma.average(np.ma.masked_invalid(X[a]), axis=0, weights=w[a])
            filled = np.where(np.isnan(X), means, X)
            Z = StandardScaler().fit(filled[a], sample_weight=w[a]).transform(filled)
            logistic = LogisticRegression(tol=1e-10, solver="newton-cholesky").fit(Z[a], classes[a], w[a])
            odds[b] = logistic.decision_function(Z[b])
            fitted[b] = LinearRegression().fit(Z[a, :3], numbers[a], w[a]).predict(Z[b, :3])
            p = logistic.predict_proba(Z[b])[:, 1]
            scorers = {"auc": roc_auc_score, "logLoss": log_loss, "brier": brier_score_loss}
            figures.append({name: f(classes[b], p, sample_weight=w[b]) for name, f in scorers.items()})
        return {"logOdds": odds.round(8), "fitted": fitted.round(8), "figures": figures}

    data = [[None if np.isnan(cell) else cell for cell in row] for row in X]
    given = {"data": data, "numbers": numbers, "classes": classes, "weights": weights, "labels": labels}
    return {**given, "plain": held_out(np.ones(rows)), "weighted": held_out(weights)}


labels = random.choice([-1, 7, 2, 30], 25)
print(json.dumps({
    "version": sklearn.__version__,
    "grouped": [grouped(g, k, rate) for g in (12, 30, 80) for k in (2, 3, 5) for rate in (0.15, 0.4)],
    "byTime": [
        {"rows": n, "sides": sides(TimeSeriesSplit(k).split(range(n)))}
        for n, k in ((6, 5), (12, 3), (23, 5), (17, 2))
    ],
    "given": {"labels": labels, "sides": sides(PredefinedSplit(labels).split())},
    "regression": regressions(),
    "studentQuantiles": t.ppf(0.975, np.arange(1, 31)).round(6),
}, default=lambda array: array.tolist(), separators=(",", ":")))
