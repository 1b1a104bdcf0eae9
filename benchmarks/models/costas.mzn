% Costas arrays: n dots, one in each row and column, no two pairs of them joined by the same vector.
include "alldifferent.mzn";
annotation val;  % Gecode is fastest here if AllDifferent only removes the values that are taken.
int: n;
array[1..n] of var 1..n: row;

constraint alldifferent(row) :: val;
constraint forall(gap in 1..n - 2)(alldifferent(i in 1..n - gap)(row[i + gap] - row[i]) :: val);

solve :: int_search(row, input_order, indomain_min) satisfy;
