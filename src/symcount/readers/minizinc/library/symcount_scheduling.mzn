% Replaces: fzn_disjunctive fzn_disjunctive_strict fzn_disjunctive_opt fzn_disjunctive_strict_opt
% Replaces: fzn_diffn fzn_diffn_nonstrict fzn_cumulative fzn_cumulative_opt

% Starts and sizes are passed box by box. A box of size 0 is in the way only if `strict`.
predicate symcount_no_overlap(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, bool: strict);
predicate symcount_no_overlap_reif(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, bool: strict, var bool: b);
predicate symcount_cumulative(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, array[int] of var int: r, var int: capacity);
predicate symcount_cumulative_reif(array[int] of var int: s, array[int] of var int: d,
    array[int] of var bool: present, array[int] of var int: r, var int: capacity, var bool: b);

function array[int] of var int: symcount_starts(array[int] of var opt int: s) =
    [deopt(si) | si in s];
function array[int] of var bool: symcount_present(array[int] of var opt int: s) =
    [occurs(si) | si in s];
function array[int] of var int: symcount_pairs(array[int] of var int: x, array[int] of var int: y) =
    [if k = 1 then x[i] else y[i] endif | i in index_set(x), k in 1..2];

predicate fzn_disjunctive(array[int] of var int: s, array[int] of var int: d) =
    forall(di in d)(di >= 0) /\ symcount_no_overlap(s, d, [true | si in s], false);
predicate fzn_disjunctive_strict(array[int] of var int: s, array[int] of var int: d) =
    forall(di in d)(di >= 0) /\ symcount_no_overlap(s, d, [true | si in s], true);
predicate fzn_disjunctive_opt(array[int] of var opt int: s, array[int] of var int: d) =
    symcount_no_overlap(symcount_starts(s), d, symcount_present(s), false);
predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
    forall(di in d)(di >= 0) /\ symcount_no_overlap(symcount_starts(s), d, symcount_present(s), true);

predicate fzn_diffn(array[int] of var int: x, array[int] of var int: y,
                    array[int] of var int: dx, array[int] of var int: dy) =
    symcount_no_overlap(symcount_pairs(x, y), symcount_pairs(dx, dy), [true | xi in x], true);
predicate fzn_diffn_nonstrict(array[int] of var int: x, array[int] of var int: y,
                              array[int] of var int: dx, array[int] of var int: dy) =
    symcount_no_overlap(symcount_pairs(x, y), symcount_pairs(dx, dy), [true | xi in x], false);

predicate fzn_cumulative(array[int] of var int: s, array[int] of var int: d,
                         array[int] of var int: r, var int: b) =
    length(s) = 0 \/ symcount_cumulative(s, d, [true | si in s], r, b);
predicate fzn_cumulative_opt(array[int] of var opt int: s, array[int] of var int: d,
                             array[int] of var int: r, var int: b) =
    length(s) = 0 \/ symcount_cumulative(symcount_starts(s), d, symcount_present(s), r, b);
