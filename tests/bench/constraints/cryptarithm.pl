% CROSS + ROADS = DANGER, by columns with carries, three times over.
:- use_module(library(clpq)).
puzzle([C,R,O,S,A,D,N,G,E]) :-
    Digits = [C,R,O,S,A,D,N,G,E], digits(Digits), {C >= 1, R >= 1, D >= 1},
    columns([S,S,O,R,C,0], [S,D,A,O,R,0], [R,E,G,N,A,D], 0, Carries),
    maplist(integer_in_range, Carries), maplist(integer_in_range, Digits).
digits([]).
digits([X|Xs]) :- {X >= 0, X =< 9}, maplist(differs(X), Xs), digits(Xs).
differs(X, Y) :- {X =\= Y}.
columns([], [], [], Carry, []) :- {Carry = 0}.
columns([X|Xs], [Y|Ys], [Z|Zs], In, [Out|Carries]) :-
    {X + Y + In = Z + 10 * Out, Out >= 0, Out =< 1}, columns(Xs, Ys, Zs, Out, Carries).
integer_in_range(X) :- inf(X, Low), sup(X, High), From is ceiling(Low), To is floor(High), between(From, To, N), {X = N}.
main :- forall((between(1, 3, _), puzzle(Digits)), (print(Digits), nl)).
