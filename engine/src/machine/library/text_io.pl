%! with_output_to(+Sink, :Goal) Proves Goal once and puts what it writes into an atom, string, chars or codes term.
with_output_to(Sink, Goal) :-
    '$begin_capture'(Sink),
    (   catch(Goal, Ball, true)
    ->  ( var(Ball) -> '$end_capture'(Sink) ; '$end_capture'(codes(_)), throw(Ball) )
    ;   '$end_capture'(codes(_)), fail
    ).

%! listing Writes all clauses of the program.
listing :- ( '$listing'(_, _) -> true ; true ).

%! listing(+Predicates) Writes the clauses of Name, Name/Arity or Name//Arity, or of each in a list.
listing(Predicates) :- is_list(Predicates), !, \+ ( member(One, Predicates), \+ listing(One) ).
listing(Predicate) :-
    (   Predicate = Name/Arity -> true
    ;   Predicate = Name//Fewer -> Arity is Fewer + 2
    ;   Name = Predicate
    ),
    ( \+ '$listing'(Name, Arity) -> existence_error(procedure, Predicate) ; true ).

%! writef(+Format) Like writef/2, without arguments.
writef(Format) :- writef(Format, []).

%! writef(+Format, +Arguments) Writes Format with an argument in the place of each %w, %d, %p or %s.
writef(Format, Arguments) :- '$text_chars'(Format, Chars), write_filled(Chars, Arguments).

write_filled([], _).
write_filled([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], Arguments = [Value|Others], writef_directive(Letter, Directive)
    ->  format(Directive, [Value])
    ;   Char == (\), Chars = [Letter|Rest], memberchk(Letter, [n, l])
    ->  nl, Others = Arguments
    ;   put_char(Char), Rest = Chars, Others = Arguments
    ),
    write_filled(Rest, Others).

writef_directive(w, '~w').
writef_directive(d, '~w').
writef_directive(p, '~p').
writef_directive(s, '~s').

%! read_line_to_string(+Stream, -Line) Line is the next line without its end, or end_of_file.
read_line_to_string(Stream, Line) :-
    read_line_to_codes(Stream, Codes),
    ( Codes == end_of_file -> Line = Codes ; '$text_chars'(Codes, Line) ).

%! read_line_to_codes(+Stream, -Codes) Codes lists the codes of the next line without its end, or is end_of_file.
read_line_to_codes(Stream, Codes) :-
    get_code(Stream, First),
    ( First < 0 -> Codes = end_of_file ; rest_of_line(First, Stream, Line), Codes = Line ).

rest_of_line(Code, Stream, Codes) :-
    (   ( Code < 0 ; Code =:= 0'\n ) -> Codes = []
    ;   get_code(Stream, Next),
        ( Code =:= 0'\r, Next =:= 0'\n -> Codes = [] ; Codes = [Code|More], rest_of_line(Next, Stream, More) )
    ).

%! read_stream_to_codes(+Stream, -Codes) Codes lists the codes of all that is left in Stream.
read_stream_to_codes(Stream, Codes) :- read_codes(inf, Stream, Found), Codes = Found.

%! read_string(+Stream, ?Length, -String) String is the next Length characters of Stream, or all if Length is not known.
read_string(Stream, Length, String) :-
    (   var(Length)
    ->  read_codes(inf, Stream, Codes), length(Codes, Length)
    ;   must_be(nonneg, Length), read_codes(Length, Stream, Codes)
    ),
    '$text_chars'(Codes, String).

read_codes(0, _, Codes) :- !, Codes = [].
read_codes(Most, Stream, Codes) :-
    get_code(Stream, Code),
    (   Code < 0 -> Codes = []
    ;   Codes = [Code|More], ( Most == inf -> Fewer = inf ; Fewer is Most - 1 ), read_codes(Fewer, Stream, More)
    ).

%! read_file_to_string(+File, -String, +Options) String is the whole text of File.
read_file_to_string(File, String, _) :-
    '$text_atom'(File, Name),
    setup_call_cleanup(open(Name, read, Stream), '$read_all'(Stream, String), close(Stream)).

'$read_all'(Stream, String) :- read_string(Stream, _, String).

%! read_file_to_codes(+File, -Codes, +Options) Codes lists the codes of the whole of File.
read_file_to_codes(File, Codes, Options) :- read_file_to_string(File, String, Options), '$text_codes'(String, Codes).

%! read_file_to_terms(+File, -Terms, +Options) Terms lists the terms in File.
read_file_to_terms(File, Terms, _) :-
    '$text_atom'(File, Name),
    setup_call_cleanup(open(Name, read, Stream), '$read_terms'(Stream, Found), close(Stream)),
    Terms = Found.

'$read_terms'(Stream, Terms) :-
    read(Stream, Term),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|More], '$read_terms'(Stream, More) ).

%! get_single_char(-Code) Code is that of the first character of the next line of input.
get_single_char(Code) :-
    read_line_to_codes(user_input, Line),
    ( Line = [First|_] -> Code = First ; Line == [] -> Code = 13 ; Code = -1 ).

%! prompt(-Old, +New) Does nothing: the front end asks for input in its own way.
prompt('|: ', _).

%! prompt1(+Text) Does nothing: the front end asks for input in its own way.
prompt1(_).

%! ansi_format(+Attributes, +Format, +Arguments) Like format/2. Attributes such as colours are left out.
ansi_format(_, Format, Arguments) :- format(Format, Arguments).
