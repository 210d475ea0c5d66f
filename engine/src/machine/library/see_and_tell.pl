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

switched_stream(File, Mode, Stream) :-
    (   ( File == user ; is_stream(File) )
    ->  Stream = File
    ;   atom(File), stream_property(Open, file_name(File)), stream_property(Open, mode(Mode))
    ->  Stream = Open
    ;   open(File, Mode, Stream)
    ).

short_stream_name(Stream, Alias, Name) :- ( stream_property(Stream, alias(Alias)) -> Name = user ; Name = Stream ).
