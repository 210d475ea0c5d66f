% What must be paid in each month for 2,000 months at 1/3 per cent to save a million: fractions of 5,000 digits.
:- use_module(library(clpq)).
saved(0, _, Balance, Balance) :- !.
saved(Months, Payment, Balance, Final) :-
    {Next = Balance + Balance / 300 + Payment}, Left is Months - 1, saved(Left, Payment, Next, Final).
main :- saved(2000, Payment, 0, Final), {Final = 1000000}, Bits is msb(denominator(Payment)), print(Bits), nl.
