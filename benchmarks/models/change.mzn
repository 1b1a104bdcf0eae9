% The ways to pay n cents in euro coins.
int: n;
array[1..8] of int: worth = [200, 100, 50, 20, 10, 5, 2, 1];
array[1..8] of var 0..n: coins;

constraint sum(i in 1..8)(worth[i] * coins[i]) = n;

solve :: int_search(coins, input_order, indomain_min) satisfy;
