% SEND + MORE = MONEY in base n, with another digit for each letter.
include "alldifferent.mzn";
int: n;
set of int: Digit = 0..n - 1;
var Digit: S; var Digit: E; var Digit: N; var Digit: D;
var Digit: M; var Digit: O; var Digit: R; var Digit: Y;

function var int: number(array[int] of var int: digits) =
  sum(i in index_set(digits))(digits[i] * pow(n, length(digits) - i));

constraint alldifferent([S, E, N, D, M, O, R, Y]) /\ S > 0 /\ M > 0;
constraint number([S, E, N, D]) + number([M, O, R, E]) = number([M, O, N, E, Y]);

solve :: int_search([S, E, N, D, M, O, R, Y], first_fail, indomain_min) satisfy;
