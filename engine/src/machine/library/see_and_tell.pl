%! see(+File) Makes File the current input, and opens it unless it is open.
see(File) :- switched_stream(File, read, Stream), set_input(Stream).

%! seeing(?Stream) Stream is the current input.
seeing(Stream) :- current_input(Current), short_stream_name(Current, user_input, Stream).

%! seen Closes the current input.
seen :- current_input(Stream), close(Stream).

%! tell(+File) Makes File the current output, and opens it unless it is open.
tell(File) :- switched_stream(File, write, Stream), set_output(Stream).

%! append(+File) Like tell/1, but keeps what the file holds.
append(File) :- switched_stream(File, append, Stream), set_output(Stream).

%! telling(?Stream) Stream is the current output.
telling(Stream) :- current_output(Current), short_stream_name(Current, user_output, Stream).

%! told Closes the current output.
told :- current_output(Stream), close(Stream).

%! put(+Char) Writes a character, given as an atom or a code.
put(Char) :- ( integer(Char) -> put_code(Char) ; put_char(Char) ).

%! get(?Code) Reads the code of the next character that is not blank, or -1 at the end.
get(Code) :- get_code(Next), ( between(0, 32, Next) -> get(Code) ; Code = Next ).

%! skip(+Char) Reads up to and including this character or code, or to the end.
skip(Char) :- Wanted is [Char], repeat, get_code(Code), ( Code =:= Wanted ; Code < 0 ), !.

switched_stream(File, Mode, Stream) :-
    (   ( File == user ; is_stream(File) )
    ->  Stream = File
    ;   atom(File), stream_property(Open, file_name(File)), stream_property(Open, mode(Mode))
    ->  Stream = Open
    ;   open(File, Mode, Stream)
    ).

short_stream_name(Stream, Alias, Name) :- ( stream_property(Stream, alias(Alias)) -> Name = user ; Name = Stream ).
