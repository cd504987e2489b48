"""Prints test/fixtures/scikit-learn-ndcg.jsonl: ranked lists, and scikit-learn's mean nDCG of them.

Usage: python3 scripts/scikit-learn-ndcg.py > test/fixtures/scikit-learn-ndcg.jsonl
"""
import json

import numpy as np
import sklearn
from sklearn.metrics import ndcg_score

DEPTHS = (1, 3, 10, 25, 200)
random = np.random.default_rng(1)

# The lengths of the lists, the steps of a score, and the grades. Powers of two keep the scores exact in f32.
CASES = {
    "distinct scores": ((2, 5, 10, 11, 40, 300), 2**16, (0, 0, 0, 1, 2, 3)),
    "some ties": ((2, 5, 10, 11, 40, 300), 8, (0, 0, 0, 0, 1)),
    "heavy ties": ((3, 9, 17, 33, 150), 1, (0, 0, 1, 2)),
    "one score": ((2, 10, 70), 2**-10, (0, 1)),
    "fractional grades": ((4, 12, 100), 4, (0, 0.25, 1.5, 1000)),
    "often nothing relevant": ((2,) * 8 + (6,) * 8, 2, (0,) * 9 + (1,)),
}

for name, (lengths, steps, choices) in CASES.items():
    queries = random.permutation(np.repeat(np.arange(len(lengths)), lengths))
    grades = random.choice(choices, len(queries))
    scores = np.round(steps * (random.normal(size=len(queries)) + (grades > 0))) / steps + 0.0
    lists = [queries == query for query in range(len(lengths))]
    measures = {
        f"ndcg@{depth}": np.mean([ndcg_score([grades[rows]], [scores[rows]], k=depth) for rows in lists])
        for depth in DEPTHS
    }
    rows = dict(queries=queries.tolist(), grades=grades.tolist(), scores=scores.tolist())
    print(json.dumps(dict(name=name, version=sklearn.__version__, **rows, measures=measures), separators=(",", ":")))
