% Work whose cost should grow in proportion to its size, and loops that should need no more memory as they go on.

look_up(N) :-
    forall(between(1, N, I), ( Key is I * 7919 mod N, row(Key, _, _) )),
    forall(between(1, N, I), ( Key is 3 * (I - 1), row(_, _, Key) )).

asserted(N) :- forall(between(1, N, I), assertz(seen(I, I))), forall(between(1, N, I), retract(seen(_, I))).

lists(N) :-
    numlist(1, N, Up), reverse(Up, Down), append(Up, Down, Both), maplist(succ, Both, Next),
    msort(Next, Sorted), findall(X, member(X, Sorted), Copy), Copy == Sorted, foldl(plus, Copy, 0, _).

ordered(N) :- length(Xs, N), ascending(Xs, 0, Last), {Last =< N}, ground(Xs).
ascending([], Last, Last).
ascending([X|Xs], Before, Last) :- {X >= Before + 1}, ascending(Xs, X, Last).

equations(N) :- successors(N, First, Last), {First + Last = N}, First == 0.
successors(0, X, X) :- !.
successors(N, X, Last) :- {Y = X + 1}, M is N - 1, successors(M, Y, Last).

implications(N) :- length(Bits, N), implied(Bits, First), First = 1, ground(Bits).
implied([], _).
implied([Bit|Bits], Before) :- sat(Before =< Bit), implied(Bits, Bit).

plain_loop(N) :- plain_loop(N, []).
plain_loop(0, _).
plain_loop(N, _) :- N > 0, M is N - 1, plain_loop(M, step(N, [M])).

constraint_loop(0) :- !.
constraint_loop(N) :- {X >= 0, X =< N}, X = 1, M is N - 1, constraint_loop(M).

% Thirty inequalities with small, mixed coefficients on twelve variables, of which three are kept.
projection(Facets) :-
    length(Xs, 12), numlist(1, 30, Rows), foldl(inequality(Xs), Rows, 1, _),
    Xs = [A, B, C|_], dump([A, B, C], [a, b, c], Constraints), length(Constraints, Facets).
inequality(Xs, _, Seed0, Seed) :- foldl(addend, Xs, Seed0-0, Seed-Sum), {Sum =< 10}.
addend(X, Seed0-Sum, Seed-(Sum + K * X)) :- Seed is (Seed0 * 1103 + 377) mod 9973, K is Seed mod 11 - 5.
