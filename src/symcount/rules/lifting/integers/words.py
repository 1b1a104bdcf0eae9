"""Finds the words of a log encoding: the bits that together stand for one integer.

Idea: a constraint on some words has all their bits in its scope, and shorter clauses are only
parts of constraints. So take the scopes that are the widest for some variable: the bits of a word
occur in the same ones. Any grouping is sound.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain

from symcount.model.problem import Problem, unpack
from symcount.support.limits import metered, step

WIDEST = 16
"""Variables in a scope. A wider one, such as a sum over all words, does not tell them apart."""
_TWO_WORDS = 4
_LEAST_SHARE = 0.75
"""Of the counted variables in those scopes."""


def words_of(problem: Problem) -> list[list[int]]:
    scopes = chain(unpack(problem.clauses), (each.variables for each in problem.constraints))
    return find_words(scopes, problem.counted)


def find_words(scopes: Iterable[list[int]], counted: bytes) -> list[list[int]]:
    """Nothing, unless most counted variables are in words that meet in a scope.

    >>> find_words([[1, 2, 3, 4], [-3, 4, 5, 6], [1, 2, 5, -6], [1, 3]], bytes([0] + [1] * 6))
    [[1, 2], [3, 4], [5, 6]]
    """
    narrow = [each for each in metered(scopes) if 1 < len(each) <= WIDEST]
    distinct = dict.fromkeys(
        frozenset(map(abs, each)) for each in narrow if len(each) >= _TWO_WORDS
    )
    holders: dict[int, list[frozenset[int]]] = defaultdict(list)
    for scope in metered(sorted(distinct, key=len, reverse=True)):
        step(len(scope) // 2)
        if any(not holders[v] or len(holders[v][0]) == len(scope) for v in scope):
            for variable in scope:
                holders[variable].append(scope)
    alike = defaultdict(list)
    for variable in metered(sorted(filter(counted.__getitem__, holders))):
        alike[tuple(holders[variable])].append(variable)
    words = [word for word in alike.values() if 1 < len(word) <= WIDEST // 2]
    bits = set(chain.from_iterable(words))
    words = [word for word in words if any(len(s & bits) > len(word) for s in holders[word[0]])]
    if not words:
        return []
    used = sum(counted[variable] for variable in set(map(abs, chain.from_iterable(narrow))))
    return words if sum(map(len, words)) >= _LEAST_SHARE * used else []


def bit_masks(word: list[int]) -> dict[int, int]:
    """For both literals of each bit, the values for which it is true. The first is the highest.

    >>> bit_masks([7, 8])
    {8: 10, -8: 5, 7: 12, -7: 3}
    """
    everything, masks = (1 << (1 << len(word))) - 1, {}
    for place, variable in enumerate(reversed(word)):
        false = everything // ((1 << (1 << place)) + 1)
        masks[variable], masks[-variable] = everything - false, false
    return masks
