% The connectives of a body that is a term. The machine picks one and passes the level that cuts go to.

%! $both(Left, Right, Level)
'$both'(Left, Right, Level) :- '$body'(Left, Level), '$body'(Right, Level).

%! $either(Left, Right, Level)
'$either'(Left, _, Level) :- '$body'(Left, Level).
'$either'(_, Right, Level) :- '$body'(Right, Level).

%! $if(Condition, Then, Else, Level)
'$if'(Condition, Then, Else, Level) :- ( call(Condition) -> '$body'(Then, Level) ; '$body'(Else, Level) ).

%! $soft_if(Condition, Then, Else, Level)
'$soft_if'(Condition, Then, Else, Level) :- ( call(Condition) *-> '$body'(Then, Level) ; '$body'(Else, Level) ).

%! $call_each(Goals)
'$call_each'([Goal|Goals]) :- ( Goals == [] -> call(Goal) ; call(Goal), '$call_each'(Goals) ).

%!! ,(:First, :Second) Proves First, then Second.
(First, Second) :- call((First, Second)).

%!! ;(:Either, :Or) Proves Either or, on backtracking, Or. ( If -> Then ; Else ) is the conditional.
(Either ; Or) :- call((Either ; Or)).

%!! ->(:If, :Then) Proves Then for the first solution of If.
(If -> Then) :- call((If -> Then)).

%!! *->(:If, :Then) Proves Then for each solution of If. In ( If *-> Then ; Else ), Else runs if If has none.
(If *-> Then) :- call((If *-> Then)).

%!! ! The cut: commits to the current clause and to the choices made since it was entered. In Marseille syntax also /.
!.

%!! true Succeeds.
true.

%!! fail Fails.
fail :- fail.

%!! false Fails.
false :- fail.

%!! \+(:Goal) Succeeds if Goal has no solution. It binds nothing.
\+ Goal :- ( call(Goal) -> fail ; true ).

%! not(:Goal) Like \+, but under a fair strategy it waits until Goal is ground and takes turns with the other goals.
not(Goal) :- ( call(Goal) -> fail ; true ).

%!! once(:Goal) Proves Goal for its first solution only.
once(Goal) :- call(Goal), !.

%! ignore(:Goal) Like once/1, but succeeds also if Goal fails.
ignore(Goal) :- ( call(Goal) -> true ; true ).

%! forall(:Condition, :Action) Action holds for every solution of Condition.
forall(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

%!! repeat Succeeds, and again on each backtracking.
repeat.
repeat :- repeat.

%!! =(?X, ?Y) X and Y are equal trees.
X = X.

%!! \=(@X, @Y) X and Y do not unify. For the constraint that they differ, see dif/2.
X \= Y :- \+ X = Y.

%!! findall(?Template, :Goal, -List) List holds a copy of Template, with its constraints, for each solution of Goal.
findall(Template, Goal, List) :- '$open_bag'(Goal, List, Bag), fill_bag(Template, Goal), '$close_bag'(Bag, List, []).

%! findall(?Template, :Goal, -List, ?Tail) Like findall/3, with Tail at the end of List.
findall(Template, Goal, List, Tail) :- '$open_bag'(Goal, _, Bag), fill_bag(Template, Goal), '$close_bag'(Bag, List, Tail).

fill_bag(Template, Goal) :- '$call_quantified'(Goal), '$add_to_bag'(Template), fail.
fill_bag(_, _).

% ISO has no predicate ^/2, yet programs write Variable^Goal wherever solutions are gathered.
%! $call_quantified(:Goal)
'$call_quantified'(Goal) :- ( nonvar(Goal), Goal = _^Inner -> '$call_quantified'(Inner) ; call(Goal) ).
