"""Held-out AUC and log loss of scikit-learn's logistic regression and boosting, at their defaults.

Where InterpretML is installed, also of its explainable boosting machine, with 2 outer bags in place of 14.

Usage: python3 sklearn_peers.py FILE...   (a header, numbers, and the class last)
Prints a JSON list, with one entry for each file. The i-th row of each class is in fold i mod 5.
"""
import importlib.util
import json
import os
import sys

# On files this small, boosting's threads spend their time waiting for each other.
os.environ["OMP_NUM_THREADS"] = "1"

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import PredefinedSplit, cross_validate
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

FOLDS = 5
PEERS = {
    "logistic": make_pipeline(StandardScaler(), LogisticRegression(max_iter=500)),
    "boosting": HistGradientBoostingClassifier(random_state=0),
}
if importlib.util.find_spec("interpret"):
    from interpret.glassbox import ExplainableBoostingClassifier

    PEERS["ebm"] = ExplainableBoostingClassifier(outer_bags=2, n_jobs=1)


def measure(path):
    cells = np.loadtxt(path, delimiter=",", skiprows=1)
    inputs, positive = cells[:, :-1], cells[:, -1] == cells[:, -1].max()
    labels = np.zeros(len(cells), int)
    for members in (positive, ~positive):
        labels[members] = np.arange(members.sum()) % FOLDS
    scoring = ("roc_auc", "neg_log_loss")
    found = {}
    for name, peer in PEERS.items():
        folds = cross_validate(peer, inputs, positive, cv=PredefinedSplit(labels), scoring=scoring)
        found[name] = {"auc": folds["test_roc_auc"].mean(), "logLoss": -folds["test_neg_log_loss"].mean()}
    return found


print(json.dumps([measure(path) for path in sys.argv[1:]]))
