% Which single gate of a 32-bit adder can explain a wrong sum? Counts the explanations.
:- use_module(library(clpb)).
gate(Fault, Out, Formula) :- sat(Fault + (Out =:= Formula)).
adder([], [], [Carry], Carry, []).
adder([A|As], [B|Bs], [S|Ss], In, [F1,F2,F3,F4,F5|Faults]) :-
    gate(F1, Half, A # B), gate(F2, S, Half # In), gate(F3, Both, A * B), gate(F4, Passed, Half * In),
    gate(F5, Out, Both + Passed), adder(As, Bs, Ss, Out, Faults).
bits(0, _, []) :- !.
bits(Width, N, [Bit|Bits]) :- Bit is N /\ 1, Rest is N >> 1, Left is Width - 1, bits(Left, Rest, Bits).
main :- X = 2863311530, Y = 1431677610, Seen is (X + Y) xor (1 << 20),
    bits(32, X, As), bits(32, Y, Bs), bits(33, Seen, Ss), adder(As, Bs, Ss, 0, Faults),
    sat(card([1], Faults)), sat_count(+[1|Faults], N), print(N), nl.
