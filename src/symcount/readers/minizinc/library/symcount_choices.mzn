% Replaces: fzn_if_then_else_int fzn_if_then_else_var_int
% Replaces: fzn_if_then_else_set fzn_if_then_else_var_set
% Replaces: fzn_if_then_else_bool fzn_if_then_else_var_bool fzn_if_then_else_partiality

% The result is the value beside the first condition that holds. The last one always does.
predicate symcount_choice_int(array[int] of var bool: c, array[int] of var int: x, var int: y);
predicate symcount_choice_int_reif(array[int] of var bool: c, array[int] of var int: x, var int: y,
    var bool: b);
predicate symcount_choice_bool(array[int] of var bool: c, array[int] of var bool: x, var bool: y);
predicate symcount_choice_bool_reif(array[int] of var bool: c, array[int] of var bool: x,
    var bool: y, var bool: b);

predicate fzn_if_then_else_int(array[int] of var bool: c, array[int] of int: x, var int: y) =
    symcount_choice_int(c, x, y);
predicate fzn_if_then_else_var_int(array[int] of var bool: c, array[int] of var int: x,
                                   var int: y) = symcount_choice_int(c, x, y);
predicate fzn_if_then_else_bool(array[int] of var bool: c, array[int] of bool: x, var bool: y) =
    symcount_choice_bool(c, x, y);
predicate fzn_if_then_else_var_bool(array[int] of var bool: c, array[int] of var bool: x,
                                    var bool: y) = symcount_choice_bool(c, x, y);
predicate fzn_if_then_else_partiality(array[int] of var bool: c, array[int] of var bool: defined,
                                      var bool: y) = symcount_choice_bool(c, defined, y);
predicate fzn_if_then_else_var_set(array[int] of var bool: c, array[int] of var set of int: x,
                                   var set of int: y) =
    let { set of int: members = array_union([ub(xi) | xi in x]) } in
    y subset members /\ forall(k in members)(symcount_choice_bool(c, [k in xi | xi in x], k in y));
predicate fzn_if_then_else_set(array[int] of var bool: c, array[int] of set of int: x,
                               var set of int: y) = fzn_if_then_else_var_set(c, x, y);
