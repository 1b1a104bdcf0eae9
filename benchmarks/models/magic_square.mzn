% Magic squares of order n, with their rotations and reflections.
include "alldifferent.mzn";
annotation val;  % Gecode is fastest here if AllDifferent only removes the values that are taken.
int: n;
int: total = n * (n * n + 1) div 2;
array[1..n, 1..n] of var 1..n * n: cell;

constraint alldifferent(cell) :: val;
constraint forall(i in 1..n)(sum(cell[i, ..]) = total /\ sum(cell[.., i]) = total);
constraint sum(i in 1..n)(cell[i, i]) = total /\ sum(i in 1..n)(cell[i, n + 1 - i]) = total;

solve :: int_search(array1d(cell), dom_w_deg, indomain_split) satisfy;
