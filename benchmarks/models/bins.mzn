% The ways to put n items into four bins, which have a tenth more room than is needed.
include "bin_packing.mzn";
int: n;
array[1..n] of int: size = [2 + (5 * i) mod 7 | i in 1..n];
array[1..n] of var 1..4: bin;

constraint bin_packing(ceil(1.1 * sum(size) / 4), bin, size);

solve :: int_search(bin, first_fail, indomain_min) satisfy;
