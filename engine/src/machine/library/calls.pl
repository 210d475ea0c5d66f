%! setup_call_cleanup(:Setup, :Goal, :Cleanup) Proves Setup once, then Goal, and Cleanup once Goal is over in any way.
setup_call_cleanup(Setup, Goal, Cleanup) :- once(Setup), call_cleanup(Goal, Cleanup).

%! call_cleanup(:Goal, :Cleanup) Proves Goal, and Cleanup once Goal has failed, thrown, given its last solution or been cut.
call_cleanup(Goal, Cleanup) :-
    must_be(callable, Cleanup),
    '$enter_guard'('$clean_up_after_cut'(Cleanup), Entry),
    (   Entry == failed
    ->  ignore(Cleanup), fail
    ;   catch(Goal, Ball, true),
        '$leave_guard'(Entry, IsOver),
        ( IsOver == true -> !, clean_up(Cleanup, Ball) ; true )
    ).

clean_up(Cleanup, Ball) :- ( var(Ball) -> ignore(Cleanup) ; ignore(catch(Cleanup, _, true)), throw(Ball) ).

'$clean_up_after_cut'(Cleanup) :- ignore(Cleanup).

%! apply(:Goal, +Arguments) Proves Goal with the arguments in the list added to it.
apply(Goal, Arguments) :-
    must_be(callable, Goal), Goal =.. Parts, append(Parts, Arguments, All), Whole =.. All, call(Whole).

%! catch_with_backtrace(:Goal, ?Ball, :Recovery) Like catch/3.
catch_with_backtrace(Goal, Ball, Recovery) :- catch(Goal, Ball, Recovery).

%! :(+Module, :Goal) Proves Goal. There is one name space, so Module changes nothing.
':'(_, Goal) :- call(Goal).

%! :(+Module, :Goal, ?A) Proves Goal with the further arguments added to it.
':'(_, Goal, A) :- call(Goal, A).

%! :(+Module, :Goal, ?A, ?B) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B) :- call(Goal, A, B).

%! :(+Module, :Goal, ?A, ?B, ?C) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B, C) :- call(Goal, A, B, C).

%! :(+Module, :Goal, ?A, ?B, ?C, ?D) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B, C, D) :- call(Goal, A, B, C, D).

%! :(+Module, :Goal, ?A, ?B, ?C, ?D, ?E) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B, C, D, E) :- call(Goal, A, B, C, D, E).

%! :(+Module, :Goal, ?A, ?B, ?C, ?D, ?E, ?F) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B, C, D, E, F) :- call(Goal, A, B, C, D, E, F).

%! :(+Module, :Goal, ?A, ?B, ?C, ?D, ?E, ?F, ?G) Proves Goal with the further arguments added to it.
':'(_, Goal, A, B, C, D, E, F, G) :- call(Goal, A, B, C, D, E, F, G).
