"""Measure accuracy and speed: python -m tests.benchmarks [PART ...]"""

import importlib
import sys
import warnings

import xlslab

PARTS = ["accuracy", "functions", "simulation", "walls", "nonlinear", "freezing"]
PARTS += ["situations", "things", "ranges", "solving", "logs", "workbooks"]

warnings.simplefilter("ignore", xlslab.Doubt)  # the random walls are odd on purpose
results = []
for name in sys.argv[1:] or PARTS:
    part = importlib.import_module(f"tests.benchmarks.{name}")
    print(f"\n## {part.TITLE}\n\n| Work | Measured | Goal |\n|---|---|---|")
    results += part.run()
sys.exit(not all(results))
