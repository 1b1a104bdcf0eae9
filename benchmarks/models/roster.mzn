% Four nurses over n days, with one on the night shift and one or two on the day shift.
% Nobody works for more than three days in a row, or by day after a night.
include "regular.mzn";
int: n;
int: day = 1;
int: night = 2;
int: off = 3;
% The states: rested, then 1 day worked (ending by day, by night), then 2 likewise, then 3.
array[1..6, day..off] of int: next = [| 2, 3, 1 | 4, 5, 1 | 0, 5, 1 | 6, 6, 1 | 0, 6, 1 | 0, 0, 1 |];
array[1..4, 1..n] of var day..off: shift;

constraint forall(nurse in 1..4)(regular(shift[nurse, ..], 6, 3, next, 1, 1..6));
constraint forall(d in 1..n)(count(shift[.., d], night) = 1 /\ count(shift[.., d], day) in 1..2);

solve :: int_search([shift[nurse, d] | d in 1..n, nurse in 1..4], input_order, indomain_min) satisfy;
