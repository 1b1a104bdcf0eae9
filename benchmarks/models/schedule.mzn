% The start times of n tasks on one machine, which may stand idle for n units of time in all.
% Each task must end before the third after it starts.
include "disjunctive.mzn";
int: n;
array[1..n] of int: duration = [1 + i mod 3 | i in 1..n];
int: horizon = sum(duration) + n;
array[1..n] of var 0..horizon: start;

constraint disjunctive(start, duration);
constraint forall(i in 1..n)(start[i] + duration[i] <= horizon);
constraint forall(i in 1..n - 3)(start[i] + duration[i] <= start[i + 3]);

solve :: int_search(start, smallest, indomain_min) satisfy;
