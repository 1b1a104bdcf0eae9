% The count is that of the values which the arguments of these calls take together.
predicate symcount_counted_int(array[int] of var $$E: x);
predicate symcount_counted_bool(array[int] of var bool: x);
predicate symcount_counted_float(array[int] of var float: x);

% `deopt` of an absent value can be anything, and each choice would count.
function var bool: symcount_or_zero_bool(var opt bool: x) = occurs(x) /\ deopt(x);
function var int: symcount_or_zero_int(var opt $$E: x) =
    if occurs(x) then deopt(x) else 0 endif;
function var float: symcount_or_zero_float(var opt float: x) =
    if occurs(x) then deopt(x) else 0.0 endif;

% On each call: what the user calls its values.
annotation symcount_names(array[int] of string: names);
