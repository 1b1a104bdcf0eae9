% Ways to load 30 crates into five vans, where no van takes two crates of the same customer.
include "globals.mzn";
array[1..30] of int: weight = [1 + k mod 5 | k in 1..30];
array[1..30] of var 1..5: van;
constraint bin_packing(20, van, weight);
constraint forall(first in 1..30 where first mod 3 = 1)(all_different(van[first..first + 2]));
solve satisfy;
