% Replaces: fzn_lex_less_int fzn_lex_lesseq_int fzn_lex_less_bool fzn_lex_lesseq_bool
% Replaces: fzn_value_precede_int fzn_value_precede_chain_int fzn_seq_precede_chain_int
% Replaces: fzn_sort fzn_arg_sort_int
% Replaces: fzn_arg_max_int fzn_arg_min_int fzn_arg_max_bool fzn_arg_min_bool

predicate symcount_lex(array[int] of var int: x, array[int] of var int: y, bool: strict);
predicate symcount_lex_reif(array[int] of var int: x, array[int] of var int: y, bool: strict,
    var bool: b);

predicate fzn_lex_less_int(array[int] of var int: x, array[int] of var int: y) =
    symcount_lex(x, y, true);
predicate fzn_lex_lesseq_int(array[int] of var int: x, array[int] of var int: y) =
    symcount_lex(x, y, false);
predicate fzn_lex_less_bool(array[int] of var bool: x, array[int] of var bool: y) =
    symcount_lex(x, y, true);
predicate fzn_lex_lesseq_bool(array[int] of var bool: x, array[int] of var bool: y) =
    symcount_lex(x, y, false);

predicate fzn_value_precede_chain_int(array[int] of int: chain, array[int] of var int: x);
predicate fzn_value_precede_chain_int_reif(array[int] of int: chain, array[int] of var int: x,
    var bool: b);

predicate fzn_value_precede_int(int: s, int: t, array[int] of var int: x) =
    fzn_value_precede_chain_int([s, t], x);
predicate fzn_seq_precede_chain_int(array[int] of var int: x) =
    forall(xi in x)(xi <= length(x)) /\ fzn_value_precede_chain_int([k | k in 1..length(x)], x);

predicate fzn_sort(array[int] of var int: x, array[int] of var int: y);
predicate fzn_sort_reif(array[int] of var int: x, array[int] of var int: y, var bool: b);

% The places that these give are counted from 0.
predicate symcount_arg_sort(array[int] of var int: x, array[int] of var int: p);
predicate symcount_arg_sort_reif(array[int] of var int: x, array[int] of var int: p, var bool: b);
predicate symcount_arg_max(array[int] of var int: x, var int: z);
predicate symcount_arg_max_reif(array[int] of var int: x, var int: z, var bool: b);

predicate fzn_arg_sort_int(array[int] of var int: x, array[int] of var int: p) =
    symcount_arg_sort(x, [pi - min(index_set(x)) | pi in p]);
predicate fzn_maximum_arg_int(array[int] of var int: x, var int: z) =
    symcount_arg_max(x, z - min(index_set(x)));
predicate fzn_minimum_arg_int(array[int] of var int: x, var int: z) =
    symcount_arg_max([-xi | xi in x], z - min(index_set(x)));
predicate fzn_maximum_arg_bool(array[int] of var bool: x, var int: z) = fzn_maximum_arg_int(x, z);
predicate fzn_minimum_arg_bool(array[int] of var bool: x, var int: z) = fzn_minimum_arg_int(x, z);
