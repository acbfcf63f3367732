"""Runs solvers side by side and compares them, for the benchmarks, `evaluate` and `tune`.

`runs` orders the runs and has workers make them. `meter` measures each, `answers` reads and checks
what it printed, and `stores` keeps it. `estimates` and `cactus` sum them up.

The benchmarks run with no package installed, so these modules import the standard library alone.
A function that only the training package calls may import more.
"""
