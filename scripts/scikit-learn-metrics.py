"""Prints test/fixtures/scikit-learn-metrics.jsonl: scores, and what scikit-learn measures on them.

Usage: python3 scripts/scikit-learn-metrics.py > test/fixtures/scikit-learn-metrics.jsonl
"""
import json

import numpy as np
import sklearn
from sklearn import metrics

RATES = (0.01, 0.1, 0.25, 0.9)
random = np.random.default_rng(1)

# The share of positives, and the steps of a score. Powers of two keep the scores exact in f32.
ROWS = {
    "balanced": (0.5, 4096),
    "rare positives": (0.05, 64),
    "rare negatives": (0.9, 16),
    "heavy ties": (0.4, 2),
}
WEIGHTS = {
    "none": lambda labels: None,
    "whole": lambda labels: random.integers(0, 5, len(labels)).astype(float),
    "fractional": lambda labels: random.uniform(0.01, 3, len(labels)).round(6),
    "by class": lambda labels: np.where(labels == 1, 1e-6 / 3, 1e6 / 7),
    "wide": lambda labels: 10.0 ** random.integers(-6, 7, len(labels)),
}


def measure(scores, labels, weights):
    given = dict(sample_weight=weights)
    rates, recalls, _ = metrics.roc_curve(labels, scores, drop_intermediate=False, **given)
    total = len(labels) if weights is None else weights.sum()
    return {
        "distance": np.sqrt(total * metrics.mean_squared_error(labels, scores, **given)),
        "auc": metrics.roc_auc_score(labels, scores, **given),
        "average-precision": metrics.average_precision_score(labels, scores, **given),
        "equal-error-rate": np.interp(1, rates + recalls, rates),
        # A rate that is met exactly must not be lost to the rounding of the weights' sums.
        **{f"recall@{rate}": recalls[rates <= rate * (1 + 1e-12)].max() for rate in RATES},
        **{
            f"partial-auc@{rate}": metrics.roc_auc_score(labels, scores, max_fpr=rate, **given)
            for rate in RATES
        },
    }


for rows, (share, steps) in ROWS.items():
    labels = random.permutation(np.arange(200) < 200 * share).astype(int)
    scores = np.round(steps * (random.normal(size=200) + labels)) / steps
    cases = []
    for name, draw in WEIGHTS.items():
        weights = draw(labels)
        listed = {} if weights is None else {"weights": weights.tolist()}
        cases.append({"name": name, **listed, "measures": measure(scores, labels, weights)})
    line = {"name": rows, "source": f"scikit-learn {sklearn.__version__}"}
    line.update(scores=scores.tolist(), labels=labels.tolist(), cases=cases)
    print(json.dumps(line, separators=(",", ":")))
