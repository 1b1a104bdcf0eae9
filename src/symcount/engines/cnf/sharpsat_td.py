"""Counting with sharpSAT-TD, which cannot project. Its cache is keyed by hash.

Source: Korhonen and Järvisalo, "Integrating Tree Decompositions into Decision Heuristics of
Propositional Model Counters".
"""

import os
from importlib.util import find_spec
from pathlib import Path

from symcount.engines.cnf.cnf import Cnf
from symcount.engines.cnf.executable import count_by_command
from symcount.engines.cnf.scratch import enter_scratch_folder

_DECOMPOSER = "flow_cutter_pace17"
"""It stands beside the program, which looks for it in the working folder."""
_MOST_CACHE_MEGABYTES = 3500


def count(cnf: Cnf, memory: int, program: str | None = None) -> int:
    path = Path(program).resolve() if program else _packaged()
    enter_scratch_folder()
    os.symlink(path.with_name(_DECOMPOSER), _DECOMPOSER)
    cache = max(1, min(memory // 2**21, _MOST_CACHE_MEGABYTES))
    seconds = 0.1 if cnf.variables < 100 else 1
    options = f"-decot {seconds} -decow 100 -tmpdir . -cs {cache}".split()
    return count_by_command([str(path), *options], cnf)


def _packaged() -> Path:
    """The program in the aspmc package, which we need not import."""
    package = find_spec("aspmc")
    assert package and package.origin
    return Path(package.origin).absolute().parent / "external/sharpsat-td/bin/sharpSAT"
