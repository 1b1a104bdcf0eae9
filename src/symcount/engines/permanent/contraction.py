"""Removes the lines with at most two entries that must be matched.

Idea: by linearity, a line with entries a and b across the lines u and v can go, if b u + a v
takes the place of u and v. A line with one entry takes the line across it along.

Cost: about linear in the entries, as the shorter line is added to the longer.
Source: Forbert and Marx, "Calculation of the Permanent of a Sparse Positive Matrix".
"""

from symcount.engines.permanent.matrix import Matrix
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product


def contract(matrix: Matrix, budget: Budget) -> tuple[Number, Matrix]:
    """A factor, and a matrix without such lines.

    >>> contract(Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], [0, 0]), Budget())
    (10, Matrix(rows=[], spare=[]))
    """
    # Columns keep their numbers, and row i becomes line ~i.
    lines: dict[int, dict[int, int]] = {j: {} for j in range(matrix.width)}
    for i, row in enumerate(matrix.rows):
        lines[~i] = dict(row)
        for j, entry in row.items():
            lines[j][~i] = entry
    spare = dict(enumerate(matrix.spare)) if matrix.width > matrix.height else {}

    def remove(line: int) -> dict[int, int]:
        for other in lines[line]:
            del lines[other][line]
        queue.extend(lines[line])
        return lines.pop(line)

    factors, queue = [], list(lines)
    while queue:
        line = queue.pop()
        if line not in lines or len(lines[line]) > 2 or spare.get(line):
            continue
        budget.tick()
        across = sorted(remove(line).items(), key=lambda pair: -len(lines[pair[0]]))
        if not across:
            return 0, Matrix([], [])
        if len(across) == 1:
            factors.append(across[0][1])
            remove(across[0][0])
            continue
        (u, a), (v, b) = across
        spare[u] = b * spare.get(u, 0) + a * spare.get(v, 0)
        for other in lines[u] if b != 1 else ():
            lines[u][other] = lines[other][u] = b * lines[u][other]
        for other, entry in remove(v).items():
            lines[u][other] = lines[other][u] = lines[u].get(other, 0) + a * entry
            if not lines[u][other]:
                del lines[u][other], lines[other][u]
    place = {j: new for new, j in enumerate(line for line in lines if line >= 0)}
    rows = [{place[j]: e for j, e in row.items()} for line, row in lines.items() if line < 0]
    return product(factors), Matrix(rows, [spare.get(j, 0) for j in place])
