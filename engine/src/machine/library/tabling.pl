%! table(+Predicates) As a directive before their clauses, has these predicates, each Name/Arity, give each answer once and never loop on a repeated call.
table(Predicates) :-
    copy_term_nat(Predicates, Shown),
    numbervars(Shown),
    print_message(warning, format(
        '~q will run untabled: only a directive of its own tables predicates, each as Name/Arity.', [Shown])).

%! abolish_all_tables Does nothing: tables last only until the query gives an answer.
abolish_all_tables.

% The clauses run without the caller's constraints, since the table also serves other callers.
%! $tabled(Goal)
'$tabled'(Goal) :-
    '$table_of'(Goal, Table),
    (   '$enter_table'(Table)
    ->  catch('$fill_table'(Goal), Ball, '$give_up_table'(Ball))
    ;   true
    ),
    term_variables(Goal, Answer),
    '$answer_in_table'(Table, Answer).

'$give_up_table'(Ball) :- '$abandon_table', throw(Ball).

%! $fill_table(Goal)
'$fill_table'(Goal) :-
    (   copy_term_nat(Goal, Copy), term_variables(Copy, Answer), call(Copy), '$add_to_table'(Answer), fail
    ;   '$leave_table'
    ->  true
    ;   '$fill_table'(Goal)
    ).
