% The everyday part of SWI-Prolog's library(plunit). The tests of all units are the program's test/1 and test/2.

%! begin_tests(+Unit) Opens a unit of tests: clauses of test/1, and of test/2 with options.
begin_tests(_) :- discontiguous([test/1, test/2]).

%! begin_tests(+Unit, +Options) Like begin_tests/1. A unit cannot have options here.
begin_tests(Unit, Options) :- ( Options == [] -> begin_tests(Unit) ; domain_error(empty_list, Options) ).

%! end_tests(+Unit) Closes a unit of tests.
end_tests(_).

%! run_tests Runs the tests of all units, warns of each that does not pass, and succeeds if all do.
run_tests :-
    findall(Verdict, '$test_verdict'(Verdict), Verdicts),
    length(Verdicts, Count),
    aggregate_all(count, member(passed, Verdicts), Passed),
    print_message(informational, format('~d of ~d tests passed', [Passed, Count])),
    Passed =:= Count.

%! $test_verdict(Verdict)
'$test_verdict'(Verdict) :-
    (   clause(test(Name), Body), Options = []
    ;   clause(test(Name, Given), Body), ( is_list(Given) -> Options = Given ; Options = [Given] )
    ),
    \+ memberchk(blocked(_), Options),
    ( memberchk(condition(Condition), Options) -> once(Condition) ; true ),
    ( memberchk(forall(Generator), Options) -> call(Generator) ; true ),
    ( catch('$test_passes'(Body, Options), Ball, true) -> Outcome = raised(Ball) ; Outcome = failed ),
    (   Outcome = raised(Ball), var(Ball)
    ->  Verdict = passed
    ;   print_message(warning, format('Test ~q ~q.', [Name, Outcome])), Verdict = failed
    ).

%! $test_passes(Body, Options)
'$test_passes'(Body, Options) :-
    ( memberchk(setup(Setup), Options) -> true ; Setup = true ),
    ( memberchk(cleanup(Cleanup), Options) -> true ; Cleanup = true ),
    setup_call_cleanup(Setup, '$test_meets'(Options, Body), Cleanup).

%! $test_meets(Options, Body)
'$test_meets'([], Body) :- once(Body).
'$test_meets'([Option|Options], Body) :-
    (   member(Neutral, [nondet, setup(_), cleanup(_), condition(_), forall(_), fixme(_)]), Option = Neutral
    ->  '$test_meets'(Options, Body)
    ;   meets_option(Option, Body, Options)
    ).

meets_option(true(Check), Body, Options) :- !, '$test_meets'(Options, Body), once(Check).
meets_option(Option, Body, _) :- memberchk(Option, [fail, false]), !, \+ call(Body).
meets_option(error(Formal), Body, _) :- !, meets_option(throws(error(Formal, _)), Body, []).
meets_option(throws(Expected), Body, _) :- !, catch((Body, fail), Ball, true), subsumes_term(Expected, Ball).
meets_option(all(Check), Body, _) :- !,
    Check =.. [Test, Template, Expected], findall(Template, Body, Found), call(Test, Found, Expected).
meets_option(set(Check), Body, _) :- !,
    Check =.. [Test, Template, Listed], findall(Template, Body, All),
    sort(All, Found), sort(Listed, Expected), call(Test, Found, Expected).
meets_option(Check, Body, Options) :- meets_option(true(Check), Body, Options).
