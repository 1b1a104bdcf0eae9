% The 92 ways to place 8 queens:
%   MZN_SOLVER_PATH="$(python -m symcount_minizinc)" minizinc --solver symcount examples/queens.mzn
include "all_different.mzn";

int: n = 8;
array[1..n] of var 1..n: row;

constraint all_different(row);
constraint all_different([row[column] + column | column in 1..n]);
constraint all_different([row[column] - column | column in 1..n]);

solve satisfy;
