% Replaces: fzn_all_different_int fzn_alldifferent_except fzn_among fzn_count_eq fzn_nvalue
% Replaces: fzn_global_cardinality fzn_global_cardinality_low_up fzn_sliding_sum
% Replaces: fzn_bin_packing fzn_bin_packing_capa fzn_bin_packing_load

predicate fzn_all_different_int(array[int] of var int: x);
predicate fzn_all_different_int_reif(array[int] of var int: x, var bool: b);
predicate fzn_alldifferent_except(array[int] of var int: x, set of int: S);
predicate fzn_alldifferent_except_reif(array[int] of var int: x, set of int: S, var bool: b);
predicate fzn_among(var int: n, array[int] of var int: x, set of int: v);
predicate fzn_among_reif(var int: n, array[int] of var int: x, set of int: v, var bool: b);
predicate fzn_count_eq(array[int] of var int: x, var int: y, var int: c);
predicate fzn_count_eq_reif(array[int] of var int: x, var int: y, var int: c, var bool: b);
predicate fzn_nvalue(var int: n, array[int] of var int: x);
predicate fzn_nvalue_reif(var int: n, array[int] of var int: x, var bool: b);

predicate fzn_global_cardinality(array[int] of var int: x, array[int] of int: cover,
    array[int] of var int: counts);
predicate fzn_global_cardinality_reif(array[int] of var int: x, array[int] of int: cover,
    array[int] of var int: counts, var bool: b);
predicate fzn_global_cardinality_low_up(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: up);
predicate fzn_global_cardinality_low_up_reif(array[int] of var int: x, array[int] of int: cover,
    array[int] of int: low, array[int] of int: up, var bool: b);

% A sum for each window. Sums of prefixes would have a sweep remember the total.
predicate fzn_sliding_sum(int: low, int: up, int: seq, array[int] of var int: x) =
    forall(i in 1..length(x) - seq + 1)(sum(j in i..i + seq - 1)(array1d(x)[j]) in low..up);

predicate fzn_bin_packing(int: c, array[int] of var int: bin, array[int] of int: w);
predicate fzn_bin_packing_reif(int: c, array[int] of var int: bin, array[int] of int: w,
    var bool: b);

% FlatZinc's arrays start at 1, so the indices of the bins are passed along.
predicate symcount_loads(array[int] of var int: bin, array[int] of int: w, set of int: bins,
    array[int] of var int: load, bool: exact);
predicate symcount_loads_reif(array[int] of var int: bin, array[int] of int: w, set of int: bins,
    array[int] of var int: load, bool: exact, var bool: b);

predicate fzn_bin_packing_capa(array[int] of int: c, array[int] of var int: bin,
                               array[int] of int: w) =
    symcount_loads(bin, w, index_set(c), c, false);
predicate fzn_bin_packing_load(array[int] of var int: load, array[int] of var int: bin,
                               array[int] of int: w) =
    symcount_loads(bin, w, index_set(load), load, true);
