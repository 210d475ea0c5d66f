% A string is a list of characters. Wherever one is taken, an atom, a number or a list of codes will do.

%! string(@Term) Term is a string: a list of characters.
string(Term) :- is_of_type(chars, Term).

%! text_to_string(+Text, -String) String is the string for any text.
text_to_string(Text, String) :- '$text_chars'(Text, String).

%! string_chars(?String, ?Chars) Chars lists the characters of String.
string_chars(String, Chars) :- ( ground(String) -> '$text_chars'(String, Chars) ; '$text_chars'(Chars, String) ).

%! string_codes(?String, ?Codes) Codes lists the character codes of String.
string_codes(String, Codes) :- ( ground(String) -> '$text_codes'(String, Codes) ; '$text_chars'(Codes, String) ).

%! string_to_list(?String, ?Codes) The older name of string_codes/2.
string_to_list(String, Codes) :- string_codes(String, Codes).

%! atom_string(?Atom, ?String) Atom and String have the same text.
atom_string(Atom, String) :- ( nonvar(Atom) -> '$text_chars'(Atom, String) ; '$text_atom'(String, Atom) ).

%! string_to_atom(?String, ?Atom) Like atom_string/2, with the arguments exchanged.
string_to_atom(String, Atom) :- atom_string(Atom, String).

%! number_string(?Number, ?String) String spells Number, perhaps between spaces. It fails if String is no number.
number_string(Number, String) :-
    (   ground(String)
    ->  split_string(String, "", " \t\r\n", [Stripped]), '$text_number'(Stripped, Number)
    ;   must_be(number, Number), '$text_chars'(Number, String)
    ).

%! atom_number(?Atom, ?Number) Atom spells Number. It fails if Atom is no number.
atom_number(Atom, Number) :-
    (   var(Atom) -> must_be(number, Number), '$text_atom'(Number, Atom)
    ;   number(Atom) -> type_error(atom, Atom)
    ;   '$text_number'(Atom, Number)
    ).

%! name(?Atomic, ?Codes) Codes lists the character codes of an atom or number. Codes that spell a number give one.
name(Atomic, Codes) :-
    (   Atomic == [] -> atom_codes(Atomic, Codes)
    ;   nonvar(Atomic) -> '$text_codes'(Atomic, Codes)
    ;   '$text_number'(Codes, Number) -> Atomic = Number
    ;   '$text_atom'(Codes, Atomic)
    ).

%! string_length(+Text, -Length) Text has Length characters.
string_length(Text, Length) :- '$text_chars'(Text, Chars), length(Chars, Length).

%! string_code(+Position, +Text, -Code) Code is that of the character at Position of Text, counting from 1.
string_code(Position, Text, Code) :-
    must_be(integer, Position), '$text_codes'(Text, Codes), nth1(Position, Codes, Code).

%! string_upper(+Text, -Upper) Upper is the string for Text in capitals.
string_upper(Text, Upper) :- upcase_atom(Text, Atom), '$text_chars'(Atom, Upper).

%! string_lower(+Text, -Lower) Lower is the string for Text in small letters.
string_lower(Text, Lower) :- downcase_atom(Text, Atom), '$text_chars'(Atom, Lower).

%! string_concat(?Front, ?Back, ?Whole) The string Whole is Front followed by Back.
string_concat(Front, Back, Whole) :- ground(Front-Back), !,
    '$text_chars'(Front, FrontChars), '$text_chars'(Back, BackChars),
    append(FrontChars, BackChars, Chars),
    '$text_chars'(Chars, Whole).
string_concat(Front, Back, Whole) :-
    '$text_chars'(Whole, Chars),
    (   ground(Front) -> '$text_chars'(Front, FrontChars), append(FrontChars, Back, Chars)
    ;   ground(Back) -> '$text_chars'(Back, BackChars), once(append(Front, BackChars, Chars))
    ;   append(Front, Back, Chars)
    ).

%! text_concat(?Front, ?Back, ?Whole) Like string_concat/3, but it gives atoms unless a given text is a list.
text_concat(Front, Back, Whole) :-
    (   member(Given, [Front, Back, Whole]), is_list(Given)
    ->  string_concat(Front, Back, Whole)
    ;   ground(Front-Back)
    ->  atomic_list_concat([Front, Back], Whole)
    ;   '$text_atom'(Whole, Atom), atom_concat(Front, Back, Atom)
    ).

%! sub_string(+Text, ?Before, ?Length, ?After, ?Part) Like sub_atom/5, with a string as Part.
sub_string(Text, Before, Length, After, Part) :-
    '$text_atom'(Text, Atom),
    (   ground(Part)
    ->  '$text_atom'(Part, PartAtom), sub_atom(Atom, Before, Length, After, PartAtom)
    ;   sub_atom(Atom, Before, Length, After, PartAtom), atom_chars(PartAtom, Part)
    ).

%! atomics_to_string(+Parts, -String) String is the texts in Parts, one after the other.
atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

%! atomics_to_string(+Parts, +Separator, -String) String is the texts in Parts with Separator between them.
atomics_to_string(Parts, Separator, String) :- atomic_list_concat(Parts, Separator, Atom), '$text_chars'(Atom, String).

%! concat_atom(+Parts, ?Atom) The older name of atomic_list_concat/2.
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

%! concat_atom(?Parts, +Separator, ?Atom) The older name of atomic_list_concat/3.
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

%! normalize_space(+Output, +Text) Writes Text with one space between its words to an output of format/3.
normalize_space(Output, Text) :-
    Layout = " \t\r\n",
    split_string(Text, Layout, Layout, Words),
    atomic_list_concat(Words, ' ', Line),
    format(Output, "~a", [Line]).

%! term_to_atom(?Term, ?Atom) Atom is the text of Term, as writeq/1 writes it and read/1 reads it.
term_to_atom(Term, Atom) :- ( var(Atom) -> format(atom(Atom), "~q", [Term]) ; '$text_term'(Atom, Term, _) ).

%! term_string(?Term, ?String) Like term_to_atom/2, for a string.
term_string(Term, String) :- ( var(String) -> format(string(String), "~q", [Term]) ; '$text_term'(String, Term, _) ).

%! atom_to_term(+Text, -Term, -Bindings) Text reads as Term, and Bindings has Name = Variable for each of its variables.
atom_to_term(Text, Term, Bindings) :- '$text_term'(Text, Term, Bindings).

%! read_term_from_atom(+Text, -Term, +Options) Text reads as Term. The one option is variable_names.
read_term_from_atom(Text, Term, Options) :-
    '$text_term'(Text, Term, Bindings),
    ( memberchk(variable_names(Names), Options) -> Names = Bindings ; true ).
