% Four prices whose sum and product both come to 7.11 dollars, rounded up to a cent.
% A dollar has n cents.
int: n;
int: total = (711 * n + 99) div 100;
array[1..4] of var 1..total: price;

constraint sum(price) = total;
constraint int_times(price[1] * price[2], price[3] * price[4], total * n * n * n);
constraint forall(i in 1..3)(price[i] <= price[i + 1]);

solve :: int_search(price, input_order, indomain_split) satisfy;
