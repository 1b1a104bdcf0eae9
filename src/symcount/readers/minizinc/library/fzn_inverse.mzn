% FlatZinc's arrays start at 1, so the first indices are passed along.
predicate symcount_inverse(array[int] of var int: f, int: f_start,
                           array[int] of var int: g, int: g_start);

predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
    if length(f) = 0 \/ length(g) = 0 then length(f) = length(g)
    else symcount_inverse(f, min(index_set(f)), g, min(index_set(g))) endif;
