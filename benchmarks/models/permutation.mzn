% The permutations of n whose first, middle and last entries meet an equation.
include "alldifferent.mzn";
int: n;
array[1..n] of var 1..n: entry;

constraint alldifferent(entry);
constraint entry[1] + 2 * entry[n div 2] = entry[n] + n;

solve :: int_search(entry, first_fail, indomain_min) satisfy;
