% '$delay' also wakes a goal when its variables are only aliased, so each goal here looks again at what it waits for.

%! when(+Condition, :Goal) Proves Goal once Condition holds: nonvar(X), ground(X), ?=(X, Y), or such joined by , and ;.
when(Condition, Goal) :- check_condition(Condition), '$when'(Condition, Goal, when(Condition, Goal)).

%! suspendre(?Term, :Goal) Proves Goal once Term is ground.
suspendre(Term, Goal) :- '$when'(ground(Term), Goal, suspendre(Term, Goal)).

%! delay(?Term, :Goal) Proves Goal once any variable of Term has a value, or at once if it has none.
delay(Term, Goal) :- term_variables(Term, Variables), '$any_bound'(Variables, Goal, delay(Term, Goal)).

'$any_bound'(Variables, Goal, Shown) :-
    (   Variables \== [], all_unbound(Variables)
    ->  '$delay'(Variables, '$any_bound'(Variables, Goal, Shown), Shown)
    ;   call(Goal)
    ).

all_unbound([]).
all_unbound([Variable|Variables]) :- var(Variable), all_unbound(Variables).

'$when'(Condition, Goal, Shown) :-
    (   awaited(Condition, Watched)
    ->  '$delay'(Watched, '$when'(Condition, Goal, Shown), Shown)
    ;   call(Goal)
    ).

% The condition does not hold, and will not before a variable of the second term changes.
awaited(nonvar(Term), Term) :- var(Term).
awaited(ground(Term), Variable) :- nonground(Term, Variable).
awaited(?=(Left, Right), Left-Right) :- \+ ?=(Left, Right).
awaited((First, Second), Watched) :- ( awaited(First, Watched) -> true ; awaited(Second, Watched) ).
awaited((Either ; Or), One-Other) :- awaited(Either, One), awaited(Or, Other).

check_condition(Condition) :- var(Condition), !, instantiation_error(Condition).
check_condition(nonvar(_)) :- !.
check_condition(ground(_)) :- !.
check_condition(?=(_, _)) :- !.
check_condition((First, Second)) :- !, check_condition(First), check_condition(Second).
check_condition((Either ; Or)) :- !, check_condition(Either), check_condition(Or).
check_condition(Condition) :- domain_error(when_condition, Condition).

%! frozen(@X, -Goal) Goal is the conjunction of the goals and constraints that wait on the variable X, or true.
frozen(Term, Goal) :-
    (   var(Term), copy_term(Term, Copy, [First|Rest])
    ->  conjoin(Rest, First, Goal0), Copy = Term, Goal = Goal0
    ;   Goal = true
    ).

conjoin([], Last, Last).
conjoin([Next|Goals], First, (First, Rest)) :- conjoin(Goals, Next, Rest).
