"""One module a suite; a new file here is found by its name, and `TOPICS` gives it its place.

A suite's docstring opens its section of the page. It defines:

- `TITLE`, the heading of that section.
- `PROGRAMS`, a list of `harness.Program`, with symcount's default first. A timed call returns a
  count, or `harness.Answer(count, remark)` to put a remark in its cell.
- `instances(folder, quick)`, which yields each family's instances from small to large and may
  write files to the folder.

It may also define:

- `TIMEOUT`, in seconds a run (5).
- `REPEATS`, to show the best of so many runs (1).
- `RIVALS`, the heading of a column for the best of each instance's own `rivals`, with its name.
  A rival is stopped once it has taken as long as the first program, or as a faster rival.
- `COLUMNS`, derived columns for the table: `columns.ratio`, or any `columns.Column`. Where a run
  was stopped, a ratio is a bound, such as "< 1".
- `PLOT`, a `columns.Plot`, or None for no plot. By default it has a dot for each time.
- `conclusion(rows)`, Markdown to stand under the table.

A suite that holds the default to within twice the time of the best engine:

    RIVALS = "best engine"
    COLUMNS = [ratio("ratio", seconds("default"), best_rival(RIVALS))]
    PLOT = Plot(COLUMNS, axis="time of the default over that of the best engine", at_most=2)
    PROGRAMS = [ours("default")]

    def instances(folder, quick):
        rivals = [ours(engine, engine=engine) for engine in ("simpath", "mate-zdd")]
        yield Instance("grid", "9 x 9", grid(9).paths(), rivals=rivals)

`python -m benchmarks SUITE --quick --preview FOLDER` writes a trial page with its plot.
"""

TOPICS = {
    "Counts beside other programs": (
        "models",
        "permanent_unstructured",
        "permanent_sparse",
        "permanent_physics",
        "cover_peers",
        "path_peers",
        "labelling_random",
    ),
    "CNF": ("permanent_cnf", "labelling_cnf", "no_structure", "small_formulas", "lifting"),
    "Marginals, samples and search": ("questions", "samplers", "search"),
    "Estimates": ("calibration", "approximate_peers"),
    "The planner and its engines": (
        "planner",
        "permanent_engines",
        "cover_engines",
        "cover_structure",
        "matchings",
        "labelling_engines",
        "path_engines",
        "path_variants",
        "relation_engines",
    ),
    "Scale": ("chains", "threads", "cluster"),
}
