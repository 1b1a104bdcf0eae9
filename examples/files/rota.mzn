% Each day has a different person on each shift, and nobody works the same shift twice.
include "all_different.mzn";

int: people;
int: days;
array[0..days - 1, 1..2] of var 1..people: x;

constraint forall(day in 0..days - 1)(x[day, 1] != x[day, 2]);
constraint forall(shift in 1..2)(all_different(x[.., shift]));

solve satisfy;
