"""Estimates of the counts that no engine can finish. `estimator.py` tells what they all do."""
