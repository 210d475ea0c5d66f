%! aggregate_all(+Summary, :Goal, -Result) Sums up all solutions of Goal as Summary says: count, sum, max, min, bag or set, or a term of these.
aggregate_all(Summary, _, _) :- var(Summary), !, instantiation_error(Summary).
aggregate_all(count, Goal, Count) :- !,
    Counter = count(0),
    ( '$call_quantified'(Goal), '$count'(Counter, _), fail ; arg(1, Counter, Count) ).
aggregate_all(Summary, Goal, Result) :- running_summary(Summary, Item, Start), !,
    '$open_bag'(Goal, _, Bag),
    '$add_to_bag'(Start),
    (   '$call_quantified'(Goal),
        '$take_from_bag'(SoFar), add_to_summary(Summary, Item, SoFar, Next), '$add_to_bag'(Next), fail
    ;   '$close_bag'(Bag, [Found], []), Found \== none, Result = Found
    ).
aggregate_all(Summary, Goal, Result) :-
    summary_item(Summary, Item), findall(Item, Goal, Items), summarise(Summary, Items, Result).

%! aggregate_all(+Summary, ?Distinct, :Goal, -Result) Like aggregate_all/3, with one solution for each value of Distinct.
aggregate_all(Summary, Distinct, Goal, Result) :-
    summary_item(Summary, Item),
    findall(Distinct-Item, Goal, Found),
    sort(Found, Pairs),
    pairs_values(Pairs, Items),
    summarise(Summary, Items, Result).

%! aggregate(+Summary, :Goal, -Result) Like aggregate_all/3, for each value of Goal's other variables, as bagof/3 groups them.
aggregate(Summary, Goal, Result) :-
    summary_item(Summary, Item), bagof(Item, Goal, Items), summarise(Summary, Items, Result).

%! aggregate(+Summary, ?Distinct, :Goal, -Result) Like aggregate/3, with one solution for each value of Distinct.
aggregate(Summary, Distinct, Goal, Result) :-
    summary_item(Summary, Item),
    setof(Distinct-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    summarise(Summary, Items, Result).

% The summaries that need only the value so far: what each takes of a solution, and its value without any.
running_summary(count, 1, 0).
running_summary(sum(Expression), Expression, 0).
running_summary(max(Expression), Expression, none).
running_summary(min(Expression), Expression, none).
running_summary(max(Expression, Witness), Expression-Witness, none).
running_summary(min(Expression, Witness), Expression-Witness, none).

add_to_summary(count, _, SoFar, Count) :- Count is SoFar + 1.
add_to_summary(sum(_), Item, SoFar, Sum) :- Sum is SoFar + Item.
add_to_summary(max(_), Item, SoFar, Best) :- ( SoFar == none -> Best is Item ; Best is max(SoFar, Item) ).
add_to_summary(min(_), Item, SoFar, Best) :- ( SoFar == none -> Best is Item ; Best is min(SoFar, Item) ).
add_to_summary(max(_, _), Item-Witness, SoFar, Best) :-
    Value is Item,
    ( SoFar = max(Record, _), Record >= Value -> Best = SoFar ; Best = max(Value, Witness) ).
add_to_summary(min(_, _), Item-Witness, SoFar, Best) :-
    Value is Item,
    ( SoFar = min(Record, _), Record =< Value -> Best = SoFar ; Best = min(Value, Witness) ).

summary_item(Summary, _) :- var(Summary), !, instantiation_error(Summary).
summary_item(Summary, Item) :- running_summary(Summary, Item, _), !.
summary_item(bag(Item), Item) :- !.
summary_item(set(Item), Item) :- !.
summary_item(Summary, Items) :- compound(Summary), !, Summary =.. [_|Parts], maplist('$summary_item', Parts, Items).
summary_item(Summary, _) :- domain_error(aggregate_template, Summary).

'$summary_item'(Summary, Item) :- summary_item(Summary, Item).

summarise(Summary, Items, Result) :- running_summary(Summary, _, Start), !,
    add_all_to_summary(Items, Summary, Start, Found), Found \== none, Result = Found.
summarise(bag(_), Items, Result) :- !, Result = Items.
summarise(set(_), Items, Result) :- !, sort(Items, Result).
summarise(Summary, Rows, Result) :-
    Summary =.. [Name|Parts], summarise_columns(Parts, Rows, Results), Result =.. [Name|Results].

add_all_to_summary([], _, Result, Result).
add_all_to_summary([Item|Items], Summary, SoFar, Result) :-
    add_to_summary(Summary, Item, SoFar, Next),
    add_all_to_summary(Items, Summary, Next, Result).

summarise_columns([], _, []).
summarise_columns([Part|Parts], Rows, [Result|Results]) :-
    first_column(Rows, Column, Others),
    summarise(Part, Column, Result),
    summarise_columns(Parts, Others, Results).

first_column([], [], []).
first_column([[Item|Other]|Rows], [Item|Items], [Other|Others]) :- first_column(Rows, Items, Others).

%! foreach(:Generator, :Goal) Proves Goal for all solutions of Generator together, so that bindings of its other variables stay.
foreach(Generator, Goal) :-
    term_variables(Generator, Own),
    term_variables(Own-Goal, All),
    append(Own, Shared, All),
    findall(Own, Generator, Solutions),
    prove_instances(Solutions, instance(Own, Shared, Goal)).

prove_instances([], _).
prove_instances([Values|Solutions], Pattern) :-
    Pattern = instance(_, Shared, _),
    copy_term_nat(Pattern, instance(Values, Shared, Goal)),
    call(Goal),
    prove_instances(Solutions, Pattern).
