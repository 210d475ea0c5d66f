%! divmod(+Dividend, +Divisor, -Quotient, -Remainder) Quotient and Remainder are as div and mod give them.
divmod(Dividend, Divisor, Quotient, Remainder) :-
    must_be(integer, Dividend), must_be(integer, Divisor),
    Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.
