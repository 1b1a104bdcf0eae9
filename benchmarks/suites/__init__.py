"""One module a suite; a new file here is found by its name.

A suite's docstring is its heading in the report. It defines `PROGRAMS`, a list of `Program`, and
`instances(folder, quick)`, which yields each family's instances from small to large and may write
files to the folder. It may set `TIMEOUT`, in seconds a run.
"""
