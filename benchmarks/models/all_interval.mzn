% All-interval series: orders of n notes in which each interval between neighbours occurs once.
include "alldifferent.mzn";
int: n;
array[1..n] of var 1..n: note;
array[1..n - 1] of var 1..n - 1: interval;

constraint alldifferent(note);
constraint alldifferent(interval);
constraint forall(i in 1..n - 1)(interval[i] = abs(note[i + 1] - note[i]));

solve :: int_search(note, first_fail, indomain_min) satisfy;
