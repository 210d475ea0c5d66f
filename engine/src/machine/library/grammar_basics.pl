% These read lists of codes and lists of characters alike. Where they write, they write codes.

%! eos(?List, ?Rest) Nonterminal: the end of the input.
eos([], []).

%! remainder(?Items, ?List, ?Rest) Nonterminal: all that is left of the input.
remainder(Items, Items, []).

%! string(?Items, ?List, ?Rest) Nonterminal: any items, as few as possible first.
string(Items, List, Rest) :- append(Items, Rest, List).

%! string_without(+Stops, -Items, +List, -Rest) Nonterminal: all items before the first that is in the text Stops.
string_without(Stops, Items, List, Rest) :- string_codes(Stops, Codes), longest_run(List, outside(Codes), Items, Rest).

%! white(+List, -Rest) Nonterminal: a space or a tab.
white([Item|Rest], Rest) :- item_fits(white, Item).

%! whites(+List, -Rest) Nonterminal: all spaces and tabs that come next.
whites(List, Rest) :- longest_run(List, white, _, Rest).

%! blank(+List, -Rest) Nonterminal: a character of layout.
blank([Item|Rest], Rest) :- item_fits(space, Item).

%! blanks(+List, -Rest) Nonterminal: all layout that comes next.
blanks(List, Rest) :- longest_run(List, space, _, Rest).

%! blanks_to_nl(+List, -Rest) Nonterminal: layout up to and with the end of the line, or up to the end of the input.
blanks_to_nl(List, Rest) :- eol(List, After), !, Rest = After.
blanks_to_nl(List, Rest) :- blank(List, After), blanks_to_nl(After, Rest).

%! eol(+List, -Rest) Nonterminal: the end of a line or of the input.
eol(List, Rest) :-
    ( symbol_item('\r', List, Next) -> true ; Next = List ), symbol_item('\n', Next, After), !, Rest = After.
eol([], []).

%! nonblank(-Item, +List, -Rest) Nonterminal: a visible character.
nonblank(Item, [Item|Rest], Rest) :- item_fits(graph, Item).

%! nonblanks(-Items, +List, -Rest) Nonterminal: all visible characters that come next.
nonblanks(Items, List, Rest) :- longest_run(List, graph, Items, Rest).

%! alpha_to_lower(?Lower, +List, -Rest) Nonterminal: a letter, whose lower case is Lower.
alpha_to_lower(Lower, [Item|Rest], Rest) :-
    item_fits(alpha, Item),
    ( integer(Item) -> code_type(Lower, to_lower(Item)) ; char_type(Lower, to_lower(Item)) ).

%! digit(?Digit, ?List, ?Rest) Nonterminal: a decimal digit.
digit(Digit, [Digit|Rest], Rest) :- code_type(Digit, digit).

%! digits(?Digits, ?List, ?Rest) Nonterminal: all decimal digits that come next.
digits(Digits, List, Rest) :-
    ( var(List), is_list(Digits) -> append(Digits, Rest, List) ; longest_run(List, digit, Digits, Rest) ).

%! xdigit(-Weight, +List, -Rest) Nonterminal: a hexadecimal digit with this value.
xdigit(Weight, [Item|Rest], Rest) :- code_type(Item, xdigit(Weight)).

%! integer(?Integer, ?List, ?Rest) Nonterminal: digits, with or without a sign.
integer(Integer, List, Rest) :- var(List), integer(Integer), !, spelled_out(Integer, List, Rest).
integer(Integer, List, Rest) :- signed_digits(Items, List, Rest), number_string(Integer, Items).

%! number(?Number, ?List, ?Rest) Nonterminal: an integer, or a float with a fraction or an exponent.
number(Number, List, Rest) :- var(List), number(Number), !, spelled_out(Number, List, Rest).
number(Number, List, Rest) :-
    signed_digits(Whole, List, AfterWhole),
    (   symbol_item('.', AfterWhole, AfterPoint),
        longest_run(AfterPoint, digit, Fraction, AfterFraction), Fraction \== []
    ->  true
    ;   Fraction = [], AfterFraction = AfterWhole
    ),
    (   ( symbol_item(e, AfterFraction, AfterE) ; symbol_item('E', AfterFraction, AfterE) ),
        signed_digits(Exponent, AfterE, AfterExponent)
    ->  Rest = AfterExponent
    ;   Exponent = [], Rest = AfterFraction
    ),
    (   Fraction-Exponent == []-[]
    ->  number_string(Number, Whole)
    ;   ( Exponent == [] -> Power = "0" ; Power = Exponent ),
        format(string(Text), "~s.~s0e~s", [Whole, Fraction, Power]),
        number_string(Number, Text)
    ).

%! float(?Float, ?List, ?Rest) Nonterminal: a number, taken as a float.
float(Float, List, Rest) :- var(List), float(Float), !, spelled_out(Float, List, Rest).
float(Float, List, Rest) :- number(Number, List, Rest), Float is float(Number).

%! atom(+Atom, ?List, ?Rest) Nonterminal: the codes of Atom.
atom(Atom, List, Rest) :- nonvar(Atom), spelled_out(Atom, List, Rest).

spelled_out(Atomic, List, Rest) :- string_codes(Atomic, Codes), append(Codes, Rest, List).

signed_digits(Items, List, Rest) :-
    (   List = [Sign|Unsigned], ( symbol_item(-, List, _) ; symbol_item(+, List, _) )
    ->  Items = [Sign|Digits]
    ;   Items = Digits, Unsigned = List
    ),
    longest_run(Unsigned, digit, Digits, Rest),
    Digits \== [].

symbol_item(Char, [Item|Rest], Rest) :- ( integer(Item) -> char_code(Char, Item) ; Item == Char ).

longest_run([Item|List], Class, Items, Rest) :-
    item_fits(Class, Item), !, Items = [Item|More], longest_run(List, Class, More, Rest).
longest_run(Rest, _, [], Rest).

item_fits(_, Item) :- var(Item), !, fail.
item_fits(outside(Codes), Item) :-
    !, ( integer(Item) -> Code = Item ; char_code(Item, Code) ), \+ memberchk(Code, Codes).
item_fits(Class, Item) :- code_type(Item, Class).
