% The Pythagorean triples up to n.
int: n;
var 1..n: a;
var 1..n: b;
var 1..n: c;

constraint a * a + b * b = c * c /\ a < b;

solve :: int_search([a, b, c], input_order, indomain_split) satisfy;
