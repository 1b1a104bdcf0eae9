"""XCSP3 instances, which pycsp3 parses."""
