% tiling.p3 for library(clpq).
:- use_module(library(clpq)).
tiling(W, Sizes) :- {W >= 1}, sizes(Sizes, []), fill([W-0], Sizes).
sizes([], _).
sizes([S|Rest], Seen) :- {S > 0}, unlike(Seen, S), sizes(Rest, [S|Seen]).
unlike([], _).
unlike([T|Ts], S) :- {S =\= T}, unlike(Ts, S).
fill([_-H], []) :- {H = 1}.
fill(Line, [S|Sizes]) :- drop(S, Line, 2, Raised), level(Raised, Next), fill(Next, Sizes).
drop(S, [W-H|Line], Left, Raised) :- {H < Left, H + S =< 1}, hollow(Line, H), cover(S, W, H, Line, Raised).
drop(S, [W-H, V-K|Line], _, [W-H|Raised]) :- {K < H}, drop(S, [V-K|Line], H, Raised).
hollow([], _).
hollow([_-K|_], H) :- {H < K}.
cover(S, W, H, Line, [W-Top|Line]) :- {S = W, Top = H + W}.
cover(S, W, H, Line, [S-Top, Rest-H|Line]) :- {S < W, Top = H + S, Rest = W - S}.
level([Step], [Step]).
level([W-H, V-K|Line], Next) :- {H = K, Both = W + V}, level([Both-H|Line], Next).
level([W-H, V-K|Line], [W-H|Next]) :- {H =\= K}, level([V-K|Line], Next).
main :- length(Sizes, 8), aggregate_all(count, tiling(_, Sizes), N), print(N), nl.
