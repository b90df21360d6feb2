"""Measure accuracy and speed: python -m tests.benchmarks [PART ...]"""

import importlib
import sys

PARTS = ("accuracy", "functions", "simulation", "walls", "solving", "workbooks")

print("| Work | Measured | Goal |\n|---|---|---|")
parts = [importlib.import_module(f"tests.benchmarks.{part}") for part in sys.argv[1:] or PARTS]
results = [met for part in parts for met in part.run()]
sys.exit(not all(results))
