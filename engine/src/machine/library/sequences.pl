%! limit(+Count, :Goal) Gives the first Count solutions of Goal.
limit(Count, Goal) :- Count == infinite, !, call(Goal).
limit(Count, Goal) :- Count > 0, call_nth(Goal, Nth), ( Nth =:= Count -> ! ; true ).

%! offset(+Count, :Goal) Gives the solutions of Goal after the first Count.
offset(Count, Goal) :- must_be(nonneg, Count), call_nth(Goal, Nth), Nth > Count.

%! call_nth(:Goal, ?Nth) Goal holds, and this is its solution number Nth.
call_nth(Goal, Nth) :- var(Nth), !, Counter = count(0), call(Goal), '$count'(Counter, Nth).
call_nth(Goal, Nth) :-
    must_be(integer, Nth),
    ( Nth < 1 -> domain_error(not_less_than_one, Nth) ; call_nth(Goal, Count), Count =:= Nth -> true ).

%! distinct(:Goal) Gives the solutions of Goal without repetitions.
distinct(Goal) :- distinct(Goal, Goal).

%! distinct(?Witness, :Goal) Gives the first solution of Goal for each value of Witness.
distinct(Witness, Goal) :-
    term_variables(Witness, Key),
    '$new_sieve'(Sieve),
    call_cleanup('$sifted'(Goal, Sieve, Key), '$sifted_all'(Sieve)).

'$sifted_all'(Sieve) :- '$drop_sieve'(Sieve).

'$sifted'(Goal, Sieve, Key) :- call(Goal), '$sift'(Sieve, Key).

%! order_by(+Orders, :Goal) Gives the solutions of Goal sorted as the list of asc and desc terms says.
order_by(Orders, Goal) :-
    must_be(list, Orders),
    term_variables(Orders-Goal, Variables),
    findall(Variables, Goal, Solutions),
    reverse(Orders, LastFirst),
    sort_solutions(LastFirst, Variables, Solutions, Sorted),
    member(Variables, Sorted).

sort_solutions([], _, Sorted, Sorted).
sort_solutions([Order|Orders], Variables, Solutions, Sorted) :-
    ( Order = asc(Key) -> Sign = (@=<) ; Order = desc(Key) -> Sign = (@>=) ; domain_error(order_specifier, Order) ),
    map_list_to_pairs('$key_of_solution'(Variables-Key), Solutions, Pairs),
    sort(1, Sign, Pairs, SortedPairs),
    pairs_values(SortedPairs, Next),
    sort_solutions(Orders, Variables, Next, Sorted).

'$key_of_solution'(Pattern, Solution, Key) :- copy_term_nat(Pattern, Solution-Key).

%! findnsols(+Count, ?Template, :Goal, -List) Like findall/3 for the first Count solutions, and on backtracking for the next Count.
findnsols(Count, _, _, List) :- must_be(nonneg, Count), Count =:= 0, !, List = [].
findnsols(Count, GivenTemplate, GivenGoal, List) :-
    copy_term(GivenTemplate-GivenGoal, Template-Goal),
    '$open_bag'(Goal, List, Bag),
    (   call_cleanup('$numbered'(Goal, Nth), Last = true),
        '$add_to_bag'(Template),
        ( Last == true -> ! ; Nth mod Count =:= 0, ( true ; '$open_bag'(Goal, _, _), fail ) )
    ;   true
    ),
    '$close_bag'(Bag, List, []).

'$numbered'(Goal, Nth) :- call_nth(Goal, Nth).
