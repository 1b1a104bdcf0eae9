% FlatZinc's arrays start at 1, so the first index is passed along.
predicate symcount_circuit(array[int] of var int: x, int: start);

predicate fzn_circuit(array[int] of var int: x) =
    if length(x) = 0 then true else symcount_circuit(x, min(index_set(x))) endif;
