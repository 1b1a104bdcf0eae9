"""Random constraint networks with interchangeable lanes, and near misses."""

from dataclasses import replace
from itertools import pairwise, permutations, product

from symcount.constraints.domain import Domain
from symcount.structures.network import Group, Network, Sum, Table


def bounded(scope, terms, low, high):
    allowed = Domain.between(sum(map(min, terms)), sum(map(max, terms))).within(low, high)
    return Sum(tuple(scope), tuple(terms), allowed.intervals)


def random_rows(rng):
    """Rows with constraints of their own, between each other, and across them all."""
    height, width, size = rng.randint(2, 4), rng.randint(2, 4), rng.choice([2, 2, 3])
    rows = [range(width * k, width * (k + 1)) for k in range(height)]
    sums, tables, groups = [], [], []

    def table(arity):
        return [row for row in product(range(size), repeat=arity) if rng.random() < 0.8]

    for _ in range(rng.randint(2, 4)):
        places = rng.sample(range(width), rng.randint(2, width))
        terms = [tuple(rng.choices(range(3), k=size)) for _ in places]
        middle, slack = sum(map(rng.choice, terms)), rng.choice([0, 1, 99])
        cells, value = table(len(places)), rng.randrange(size)
        match rng.randrange(7):
            case 0 | 1:
                sign, uneven = rng.choice([1, -1]), rng.random() < 0.4
                for row in rows:
                    end = sum(map(rng.choice, terms)) if uneven else middle
                    span = sorted([end, end + sign * slack])
                    sums.append(bounded([row[k] for k in places], terms, *span))
            case 2:
                tables += [Table(tuple(row[k] for k in places), cells) for row in rows]
            case 3:
                groups += [Group(tuple((row[k], value) for k in places), not slack) for row in rows]
            case 4:
                cells, (j, k) = table(3), places[:2]
                tables += [Table((a[j], a[k], b[j]), cells) for a, b in permutations(rows, 2)]
            case 5:
                cells, (j, k) = table(2), places[:2]
                tables += [Table((a[j], b[k]), cells) for a, b in permutations(rows, 2)]
    for column in zip(*rows, strict=True):
        if rng.random() < 0.8:
            sums.append(bounded(column, [tuple(range(size))] * height, 1, rng.randint(1, height)))
        else:
            cells = [row for row in product(range(size), repeat=height) if len(set(row)) > 1]
            tables.append(Table(column, cells))
    weights = {row[0]: [2, -1, 3][:size] for row in rows} if rng.random() < 0.3 else {}
    return Network([size] * (height * width), sums, tables, groups, weights=weights)


def random_values(rng):
    """Constraints that treat all values alike, some of them with a flag for each value."""
    count, size = rng.randint(4, 7), rng.randint(2, 4)
    sizes, values, sums, tables, groups = [size] * count, range(size), [], [], []

    def only(value, amount=1):
        return tuple(amount * (x == value) for x in values)

    for _ in range(rng.randint(1, 4)):
        scope = rng.sample(range(count), rng.randint(3, count))
        match rng.randrange(6):
            case 0:
                amounts, uneven = rng.choices([1, 2, 5, 10**4], k=count), rng.random() < 0.4
                for x in values:
                    terms = [only(x, amounts[v]) for v in scope]
                    most = sum(amounts[v] for v in scope) // 2 + 1 + uneven * rng.randrange(3)
                    sums.append(bounded(scope, terms, 0, most))
            case 1:
                groups += [Group(tuple((v, x) for v in scope[:size]), False) for x in values]
            case 2:
                apart, terms = ((1 - size, -1), (1, size - 1)), (values, range(0, -size, -1))
                sums += [Sum(pair, terms, apart) for pair in pairwise(scope)]
            case 3:
                cells = [row for row in product(values, repeat=3) if len(set(row)) == 2]
                tables.append(Table(tuple(scope[:3]), cells))
            case _ if len(sizes) == count:
                flags, sizes = range(count, count + size), sizes + [2] * size
                for x, flag in enumerate(flags):
                    terms = [*[only(x)] * len(scope), (count, 0)]
                    sums.append(bounded([*scope, flag], terms, 1, count))
                sums.append(bounded(flags, [(0, 1)] * size, 1, size - 1))
    return Network(sizes, sums, tables, groups, derived=frozenset(range(count, len(sizes))))


def random_margins(rng):
    """A table with unequal margins, whose cells have lost the values that those rule out."""
    rows, columns = rng.choices(range(2, 6), k=3), rng.choices(range(1, 5), k=rng.randint(2, 4))
    sizes = [min(r, c) + 1 - (c > 1 and rng.random() < 0.03) for r in rows for c in columns]
    cells, width = range(len(sizes)), len(columns)
    lines = [(cells[k * width : (k + 1) * width], 0, most) for k, most in enumerate(rows)]
    lines += [(cells[k::width], total, total) for k, total in enumerate(columns)]
    lines += [(cells, sum(columns) - 1, 99)] * rng.randrange(2)
    sums = [bounded(line, [tuple(range(sizes[v])) for v in line], *ends) for line, *ends in lines]
    return Network(sizes, sums)


def spoilt(network, rng):
    """With one amount, bound, row, choice or weight off, or one constraint twice."""
    sums, tables, groups = list(network.sums), list(network.tables), list(network.groups)
    weights, kind = dict(network.weights), rng.randrange(6)
    if kind == 0 and sums:
        scope, (first, *terms), allowed = sums.pop(k := rng.randrange(len(sums)))
        terms = (tuple(rng.sample(first, len(first))), *terms)
        sums.insert(k, Sum(scope, terms, allowed))
    elif kind == 1 and sums:
        scope, terms, allowed = sums.pop(k := rng.randrange(len(sums)))
        more = Domain.only(sum(map(rng.choice, terms)))
        sums.insert(k, Sum(scope, terms, (Domain(allowed) | more).intervals))
    elif kind == 2 and tables:
        scope, rows = tables.pop(k := rng.randrange(len(tables)))
        tables.insert(k, Table(*rng.choice([(scope, rows[1:]), (scope[::-1], rows)])))
    elif kind == 3 and groups:
        choices, exact = groups.pop(k := rng.randrange(len(groups)))
        groups.insert(k, Group(*rng.choice([(choices[1:], exact), (choices, not exact)])))
    elif kind == 4:
        sums, tables, groups = sums + sums[:1], tables + tables[:1], groups + groups[:1]
    else:
        variable = rng.randrange(len(network.sizes))
        weights[variable] = [5, *[1] * (network.sizes[variable] - 1)]
    return replace(network, sums=sums, tables=tables, groups=groups, weights=weights)
