%! get_time(-Seconds) Seconds have passed since 1970 began.
get_time(Seconds) :- '$seconds_since_1970'(Seconds).

%! statistics(+Key, -Value) Gives cputime in seconds, or runtime or walltime as milliseconds in all and since the last time.
statistics(Key, _) :- var(Key), !, instantiation_error(Key).
statistics(cputime, Seconds) :- !, Seconds is cputime.
statistics(process_cputime, Seconds) :- !, Seconds is cputime.
statistics(runtime, Reading) :- !, lap('$runtime', cputime * 1000, Reading).
statistics(real_time, Reading) :- !, get_time(Now), lap('$real_time', Now, Reading).
statistics(walltime, Reading) :- !,
    get_time(Now),
    ( nb_current('$first_walltime', Start) -> true ; Start = Now, nb_setval('$first_walltime', Start) ),
    lap('$walltime', (Now - Start) * 1000, Reading).
statistics(Key, _) :- domain_error(statistics_key, Key).

lap(Clock, Time, Reading) :-
    Total is truncate(Time), flag(Clock, Last, Total), Since is Total - Last, Reading = [Total, Since].

%! time(:Goal) Proves Goal, and reports the time taken at each solution and when it fails.
time(Goal) :-
    get_time(Wall),
    Processor is cputime,
    (   call_cleanup(Goal, IsOver = true),
        report_time(Processor, Wall),
        ( IsOver == true -> ! ; true )
    ;   report_time(Processor, Wall), fail
    ).

report_time(Processor, Wall) :-
    get_time(Now),
    format(user_error, "% ~3f CPU in ~3f seconds~n", [cputime - Processor, Now - Wall]).
