"""What a Python user would run on a large file: pandas' read_csv, then scikit-learn's boosting.

Usage: boosting.py DATA.csv. The last column is the class. Prints one JSON object.
"""

import json
import re
import sys
import time

import pandas as pd
from sklearn.ensemble import HistGradientBoostingClassifier

started = time.perf_counter()
table = pd.read_csv(sys.argv[1])
load_seconds = time.perf_counter() - started
HistGradientBoostingClassifier(random_state=1).fit(table.iloc[:, :-1], table.iloc[:, -1])

with open("/proc/self/status") as status:
    peak = 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read()).group(1))
print(json.dumps({"loadSeconds": load_seconds, "peakBytes": peak}))
