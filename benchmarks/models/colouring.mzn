% The proper colourings of an n x n grid with four colours.
int: n;
array[1..n, 1..n] of var 1..4: colour;

constraint forall(i in 1..n, j in 1..n - 1)(
  colour[i, j] != colour[i, j + 1] /\ colour[j, i] != colour[j + 1, i]
);

solve :: int_search(array1d(colour), first_fail, indomain_min) satisfy;
