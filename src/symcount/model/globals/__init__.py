"""Global constraints as decompositions, which all toolchains share.

Each takes a Flattener and forms, and returns statements, which the caller requires or reifies, or
else a form. Every new variable is a function of older ones, so that no projection arises.
"""
