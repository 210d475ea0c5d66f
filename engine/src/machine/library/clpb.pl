%! labeling(+Bits) Gives each of the variables the value 0 or 1, in every way that the constraints allow.
labeling(Bits) :- must_be(list, Bits), label_bits(Bits).

label_bits([]).
label_bits([Bit|Bits]) :- label_bit(Bit), label_bits(Bits).

label_bit(Bit) :- var(Bit), !, ( Bit = 0 ; Bit = 1 ).
label_bit(0) :- !.
label_bit(1) :- !.
label_bit(Other) :- domain_error(clpb_variable, Other).

%! weighted_maximum(+Weights, +Bits, -Maximum) Gives Bits values that make the sum of their Weights greatest.
weighted_maximum(Weights, Bits, Maximum) :-
    '$greatest_weight'(Weights, Bits, Maximum),
    label_heaviest(Bits, Weights, Bits, Maximum).

label_heaviest([], _, _, _).
label_heaviest([Bit|Rest], Weights, Bits, Maximum) :-
    label_bit(Bit),
    '$greatest_weight'(Weights, Bits, Maximum),
    label_heaviest(Rest, Weights, Bits, Maximum).
