% Four prices in cents, whose sum and whose product in dollars both come to n cents.
int: n;
array[1..4] of var 1..n: price;

constraint sum(price) = n;
constraint int_times(price[1] * price[2], price[3] * price[4], n * 100 * 100 * 100);
constraint forall(i in 1..3)(price[i] <= price[i + 1]);

solve :: int_search(price, input_order, indomain_split) satisfy;
