"""Runs the benchmarks and prints Markdown tables. The arguments name those to run; by default all."""

import importlib
import os
import platform
import sys
import warnings

os.environ["RELIAB_LAB_NO_PROGRESS"] = "1"
os.environ["MPLBACKEND"] = "Agg"
warnings.simplefilter("ignore")

ALL = ["study", "peers", "accelerated", "repairable", "reading", "interactive", "growth"]

if __name__ == "__main__":
    print(f"{platform.machine()}, {os.cpu_count()} cores, one thread, Python {platform.python_version()}")
    for name in sys.argv[1:] or ALL:
        importlib.import_module(f"benchmarks.{name}").main()
