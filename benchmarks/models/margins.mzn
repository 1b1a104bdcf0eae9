% The n x n matrices of zeros and ones whose rows and columns have given sums, of 2 to 4.
int: n;
array[1..n] of int: margin = [2 + i mod 3 | i in 1..n];
array[1..n, 1..n] of var 0..1: entry;

constraint forall(i in 1..n)(sum(entry[i, ..]) = margin[i] /\ sum(entry[.., i]) = margin[i]);

solve :: int_search(array1d(entry), input_order, indomain_max) satisfy;
