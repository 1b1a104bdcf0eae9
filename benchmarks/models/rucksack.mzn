% The choices among n items that weigh at most a third of all of them.
int: n;
array[1..n] of int: weight = [5 + (37 * i * i + 11 * i) mod 43 | i in 1..n];
array[1..n] of var 0..1: taken;

constraint sum(i in 1..n)(weight[i] * taken[i]) <= sum(weight) div 3;

solve :: int_search(taken, input_order, indomain_min) satisfy;
