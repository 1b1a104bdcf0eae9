% Replaces: fzn_regular fzn_regular_set fzn_regular_nfa fzn_regular_nfa_set fzn_cost_regular
% Replaces: fzn_mdd fzn_mdd_nondet fzn_cost_mdd fzn_table_int fzn_table_bool

% FlatZinc's arrays have one dimension, so the rows of a table are passed one after the other.
predicate symcount_table_int(array[int] of var int: x, array[int] of int: cells);
predicate symcount_table_int_reif(array[int] of var int: x, array[int] of int: cells, var bool: b);
predicate symcount_table_bool(array[int] of var bool: x, array[int] of bool: cells);
predicate symcount_table_bool_reif(array[int] of var bool: x, array[int] of bool: cells,
                                   var bool: b);

predicate fzn_table_int(array[int] of var int: x, array[int, int] of int: t) =
    if length(x) = 0 then card(index_set_1of2(t)) > 0
    else symcount_table_int(x, array1d(t)) endif;
predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: t) =
    if length(x) = 0 then card(index_set_1of2(t)) > 0
    else symcount_table_bool(x, array1d(t)) endif;

% An automaton is passed as its arcs.
predicate symcount_regular(array[int] of var int: x, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to, int: q0, set of int: F);
predicate symcount_regular_reif(array[int] of var int: x, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to, int: q0, set of int: F, var bool: b);
predicate symcount_cost_regular(array[int] of var int: x, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to, int: q0, set of int: F,
    array[int] of int: cost, var int: C);
predicate symcount_cost_regular_reif(array[int] of var int: x, array[int] of int: from,
    array[int] of set of int: label, array[int] of int: to, int: q0, set of int: F,
    array[int] of int: cost, var int: C, var bool: b);

predicate fzn_regular_set(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of int: d, int: q0, set of int: F) =
    symcount_regular(x, [q | q in 1..Q, s in S], [{s} | q in 1..Q, s in S], array1d(d), q0, F);
predicate fzn_regular(array[int] of var int: x, int: Q, set of int: S,
                      array[int, int] of int: d, int: q0, set of int: F) =
    fzn_regular_set(x, Q, S, d, q0, F);
predicate fzn_regular(array[int] of var int: x, int: Q, int: S,
                      array[int, int] of int: d, int: q0, set of int: F) =
    fzn_regular_set(x, Q, 1..S, d, q0, F);

predicate fzn_regular_nfa(array[int] of var int: x, int: Q, set of int: S,
                          array[int, int] of set of int: d, int: q0, set of int: F) =
    symcount_regular(x, [q | q in 1..Q, s in S, r in d[q, s]],
        [{s} | q in 1..Q, s in S, r in d[q, s]], [r | q in 1..Q, s in S, r in d[q, s]], q0, F);
predicate fzn_regular_nfa(array[int] of var int: x, int: Q, int: S,
                          array[int, int] of set of int: d, int: q0, set of int: F) =
    fzn_regular_nfa(x, Q, 1..S, d, q0, F);

predicate fzn_cost_regular(array[int] of var int: x, int: Q, int: S, array[int, int] of int: d,
                           int: q0, set of int: F, array[int, int] of int: c, var int: C) =
    symcount_cost_regular(x, [q | q in 1..Q, s in 1..S], [{s} | q in 1..Q, s in 1..S],
                          array1d(d), q0, F, array1d(c), C);

predicate fzn_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
                  array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
    symcount_regular(x, from, label, to, 1, {0});
predicate fzn_mdd_nondet(array[int] of var int: x, int: N, array[int] of int: level, int: E,
                  array[int] of int: from, array[int] of set of int: label, array[int] of int: to) =
    symcount_regular(x, from, label, to, 1, {0});
predicate fzn_cost_mdd(array[int] of var int: x, int: N, array[int] of int: level, int: E,
                       array[int] of int: from, array[int] of set of int: label,
                       array[int] of int: cost, array[int] of int: to, var int: C) =
    symcount_cost_regular(x, from, label, to, 1, {0}, cost, C);
