% Gecode 6.2 declares its AllDifferent in a file that MiniZinc 2.6 no longer reads.
% Without this one, it would be given a disequality for each pair.
predicate all_different_int(array[int] of var int: x);
predicate fzn_all_different_int(array[int] of var int: x) = all_different_int(x);
