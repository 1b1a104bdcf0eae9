% The count is that of the values which the arguments of these calls take together. The names are
% the user's. As annotations they would be lost where the compiler merges calls on equal values.
predicate symcount_counted_int(array[int] of var $$E: x, array[int] of string: names);
predicate symcount_counted_bool(array[int] of var bool: x, array[int] of string: names);
predicate symcount_counted_float(array[int] of var float: x, array[int] of string: names);
predicate symcount_counted_occurs(array[int] of var bool: x, array[int] of string: names);

% `deopt` of an absent value can be anything, and each choice would count.
function var bool: symcount_or_zero_bool(var opt bool: x) = occurs(x) /\ deopt(x);
function var int: symcount_or_zero_int(var opt $$E: x) =
    if occurs(x) then deopt(x) else 0 endif;
function var float: symcount_or_zero_float(var opt float: x) =
    if occurs(x) then deopt(x) else 0.0 endif;
