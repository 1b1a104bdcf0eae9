% Replaces: fzn_circuit fzn_subcircuit fzn_inverse fzn_connected fzn_dconnected fzn_dag
% Replaces: fzn_reachable_int fzn_reachable_enum fzn_dreachable_int fzn_dreachable_enum
% Replaces: fzn_tree_int fzn_tree_enum fzn_dtree_int fzn_dtree_enum fzn_steiner fzn_wst
% Replaces: fzn_path_int fzn_path_enum fzn_dpath_int fzn_dpath_enum

% FlatZinc's arrays start at 1, so the first index is passed along.
predicate symcount_circuit(array[int] of var int: x, int: start);
predicate symcount_circuit_reif(array[int] of var int: x, int: start, var bool: b);
predicate symcount_subcircuit(array[int] of var int: x, int: start);
predicate symcount_subcircuit_reif(array[int] of var int: x, int: start, var bool: b);
predicate symcount_inverse(array[int] of var int: f, int: f_start,
    array[int] of var int: g, int: g_start);
predicate symcount_inverse_reif(array[int] of var int: f, int: f_start,
    array[int] of var int: g, int: g_start, var bool: b);

function int: symcount_start(set of int: indices) = if indices = {} then 1 else min(indices) endif;

predicate fzn_circuit(array[int] of var int: x) = symcount_circuit(x, symcount_start(index_set(x)));
predicate fzn_subcircuit(array[int] of var int: x) =
    symcount_subcircuit(x, symcount_start(index_set(x)));
predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
    symcount_inverse(f, symcount_start(index_set(f)), g, symcount_start(index_set(g)));

% The `ends` are a root, or a source and a sink. Without any, some root will do.
predicate symcount_subgraph(string: shape, array[int] of int: from, array[int] of int: to,
    array[int] of var int: ends, array[int] of var bool: ns, array[int] of var bool: es,
    int: start);
predicate symcount_subgraph_reif(string: shape, array[int] of int: from, array[int] of int: to,
    array[int] of var int: ends, array[int] of var bool: ns, array[int] of var bool: es,
    int: start, var bool: b);

predicate symcount_is(string: shape, array[int] of int: from, array[int] of int: to,
    array[int] of var int: ends, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_subgraph(shape, from, to, ends, ns, es, symcount_start(index_set(ns)));

predicate fzn_connected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("reachable", from, to, [], ns, es);
predicate fzn_dconnected(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dreachable", from, to, [], ns, es);
predicate fzn_dag(array[int] of int: from, array[int] of int: to,
    array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dag", from, to, [], ns, es);

predicate fzn_reachable(array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("reachable", from, to, [r], ns, es);
predicate fzn_reachable(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("reachable", from, to, [r], ns, es);

predicate fzn_dreachable(array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dreachable", from, to, [r], ns, es);
predicate fzn_dreachable(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dreachable", from, to, [r], ns, es);

predicate fzn_tree(array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("tree", from, to, [r], ns, es);
predicate fzn_tree(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("tree", from, to, [r], ns, es);

predicate fzn_dtree(array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dtree", from, to, [r], ns, es);
predicate fzn_dtree(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: r, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dtree", from, to, [r], ns, es);

predicate fzn_path(array[int] of int: from, array[int] of int: to,
    var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("path", from, to, [s, t], ns, es);
predicate fzn_path(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("path", from, to, [s, t], ns, es);

predicate fzn_dpath(array[int] of int: from, array[int] of int: to,
    var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dpath", from, to, [s, t], ns, es);
predicate fzn_dpath(int: N, int: E, array[int] of int: from, array[int] of int: to,
    var int: s, var int: t, array[int] of var bool: ns, array[int] of var bool: es) =
    symcount_is("dpath", from, to, [s, t], ns, es);

predicate fzn_steiner(int: N, int: E, array[int] of int: from, array[int] of int: to,
    array[int] of int: w, array[int] of var bool: ns, array[int] of var bool: es, var int: K) =
    symcount_is("tree", from, to, [], ns, es) /\ K = sum(e in 1..E)(es[e] * w[e]);
predicate fzn_wst(int: N, int: E, array[int] of int: from, array[int] of int: to,
    array[int] of int: w, array[int] of var bool: es, var int: K) =
    fzn_steiner(N, E, from, to, w, [true | n in 1..N], es, K);
