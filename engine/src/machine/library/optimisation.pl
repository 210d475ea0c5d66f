%! minimize(:Goal, +Cost) Gives one answer of Goal in which Cost is least. Fails if no least cost is reached.
minimize(Goal, Cost) :-
    {Value = Cost},
    least_bound(Goal, Value, none, reached(Least)),
    Value = Least,
    once(Goal).

%! maximize(:Goal, +Gain) Gives one answer of Goal in which Gain is greatest. Fails if no greatest gain is reached.
maximize(Goal, Gain) :- minimize(Goal, -Gain).

% Each round starts the goal again under the best bound so far, so that the bound prunes the search from its root.
least_bound(Goal, Value, Best, Least) :-
    findall(Better, '$better_bound'(Goal, Value, Best, Better), Found),
    (   Found = [Better]
    ->  Better \== unbounded, least_bound(Goal, Value, Better, Least)
    ;   Least = Best
    ).

'$better_bound'(Goal, Value, Best, Better) :-
    improves(Best, Value),
    call(Goal),
    (   minimum(Value, Least) -> Better = reached(Least)
    ;   inf(Value, Bound) -> Better = approached(Bound)
    ;   Better = unbounded
    ),
    !.

improves(none, _).
improves(reached(Least), Value) :- {Value < Least}.
improves(approached(Bound), Value) :- {Value =< Bound}.

%! inf(+Expression, -Bound, +Variables, -Vertex) Like inf/2, with values of Variables at that bound.
inf(Expression, Bound, Variables, Vertex) :-
    inf(Expression, Bound),
    findall(Variables, '$vertex'(Expression = Bound, Variables), [Vertex]).

%! sup(+Expression, -Bound, +Variables, -Vertex) Like sup/2, with values of Variables at that bound.
sup(Expression, Bound, Variables, Vertex) :-
    sup(Expression, Bound),
    findall(Variables, '$vertex'(Expression = Bound, Variables), [Vertex]).

'$vertex'(AtBound, Variables) :- {AtBound}, fix_each(Variables).

fix_each([]).
fix_each([Variable|Variables]) :- ( ( minimize(Variable) ; maximize(Variable) ; Variable = 0 ) -> true ; true ), fix_each(Variables).

%! bb_inf(+Integers, +Expression, -Bound) Bound is the infimum of Expression where the variables Integers are integers.
bb_inf(Integers, Expression, Bound) :- bb_inf(Integers, Expression, Bound, _).

%! bb_inf(+Integers, +Expression, -Bound, -Vertex) Like bb_inf/3, with the values of Integers at that bound.
bb_inf(Integers, Expression, Bound, Vertex) :-
    must_be(list, Integers),
    branch({Value = Expression}, Integers, Value, none, best(Bound, Vertex)).

% Best is the better of Best0 and the best integer point that meets the further constraint.
branch(Constraint, Integers, Value, Best0, Best) :-
    findall(Found, '$branch'(Constraint, Integers, Value, Best0, Found), Bests),
    ( Bests = [Found] -> Best = Found ; Best = Best0 ).

'$branch'({Constraint}, Integers, Value, Best0, Best) :-
    {Constraint},
    ( Best0 = best(Bound, _) -> {Value < Bound} ; true ),
    findall(Outcome, '$relax'(Integers, Value, Outcome), [Outcome]),
    (   Outcome = split(Position, Below)
    ->  nth0(Position, Integers, Integer),
        branch({Integer =< Below}, Integers, Value, Best0, Best1),
        branch({Integer >= Below + 1}, Integers, Value, Best1, Best)
    ;   branch({0 = 0}, Integers, Value, Outcome, Best)
    ).

% Looks for an integer point at the optimum of the linear constraints, and says where to split if it finds none.
'$relax'(Integers, Value, Outcome) :-
    inf(Value, Least),
    ( Value = Least -> true ; true ),
    (   first_split(Integers, 0, Outcome)
    ;   Outcome = best(Bound, Integers), integer_point(Integers), inf(Value, Bound)
    ),
    !.

integer_point([]).
integer_point([Integer|Integers]) :- nearest_integer(Integer, Integer, _), integer_point(Integers).

first_split([Integer|Integers], Position, Split) :-
    nearest_integer(Integer, Nearest, Below),
    (   Integer = Nearest
    ->  Next is Position + 1, first_split(Integers, Next, Split)
    ;   Split = split(Position, Below)
    ).

% An integer at an end of the variable's range, and where to split the range if the variable cannot take it.
nearest_integer(Variable, Nearest, Below) :-
    (   inf(Variable, Least) -> Below is floor(Least), Nearest = Below
    ;   sup(Variable, Greatest) -> Above is ceiling(Greatest), Below is Above - 1, Nearest = Above
    ;   Below = 0, Nearest = 0
    ).

%! dump(+Variables, ?Names, -Constraints) Constraints are the linear constraints on Variables, written over Names.
dump(Variables, Names, Constraints) :-
    must_be(list, Variables),
    copy_term(Variables, Copies, Goals),
    name_copies(Copies, Names, Constraints, Linear),
    linear_goals(Goals, Linear).

% A copy that is already a number or another's name gives an equation.
name_copies(Copies, Names, Constraints, Tail) :- same_length(Copies, Names), name_copies(Copies, Names, [], Constraints, Tail).

name_copies([], [], _, Tail, Tail).
name_copies([Copy|Copies], [Name|Names], Named, Constraints, Tail) :-
    (   var(Copy), \+ ( member(Earlier, Named), Earlier == Copy )
    ->  Copy = Name, Constraints = Rest
    ;   Constraints = [Name = Copy|Rest]
    ),
    name_copies(Copies, Names, [Name|Named], Rest, Tail).

linear_goals([], []).
linear_goals([Goal|Goals], Constraints) :-
    ( Goal = {Conjunction} -> conjuncts(Conjunction, Constraints, Rest) ; Constraints = Rest ),
    linear_goals(Goals, Rest).

conjuncts((First, Second), [First|Rest], Tail) :- !, conjuncts(Second, Rest, Tail).
conjuncts(Last, [Last|Tail], Tail).
