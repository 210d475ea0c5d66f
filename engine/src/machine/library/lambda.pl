% A lambda is copied for each call, but for the variables before a slash, so its other variables are local.

%! >>(+Parameters, :Body) A lambda: proves a copy of Body. Parameters is a list, or Shared/List to keep variables out of the copy.
'>>'(Parameters, Body) :- call_lambda(Parameters, Body, []).

%! >>(+Parameters, :Body, ?A) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A) :- call_lambda(Parameters, Body, [A]).

%! >>(+Parameters, :Body, ?A, ?B) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B) :- call_lambda(Parameters, Body, [A, B]).

%! >>(+Parameters, :Body, ?A, ?B, ?C) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B, C) :- call_lambda(Parameters, Body, [A, B, C]).

%! >>(+Parameters, :Body, ?A, ?B, ?C, ?D) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B, C, D) :- call_lambda(Parameters, Body, [A, B, C, D]).

%! >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B, C, D, E) :- call_lambda(Parameters, Body, [A, B, C, D, E]).

%! >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E, ?F) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B, C, D, E, F) :- call_lambda(Parameters, Body, [A, B, C, D, E, F]).

%! >>(+Parameters, :Body, ?A, ?B, ?C, ?D, ?E, ?F, ?G) Proves a copy of the lambda with its parameters bound to the further arguments.
'>>'(Parameters, Body, A, B, C, D, E, F, G) :- call_lambda(Parameters, Body, [A, B, C, D, E, F, G]).

call_lambda(Parameters, Body, Arguments) :-
    copy_term_nat(Parameters-Body, Copy-Goal),
    ( nonvar(Copy), Copy = Shared/Formals -> Parameters = Shared/_ ; Formals = Copy ),
    must_be(list, Formals),
    bind_parameters(Formals, Arguments, Parameters>>Body, Extra),
    ( Extra == [] -> call(Goal) ; apply(Goal, Extra) ).

bind_parameters([], Extra, _, Extra).
bind_parameters([Formal|Formals], Arguments, Lambda, Extra) :-
    (   Arguments == []
    ->  domain_error(lambda_parameters, Lambda)
    ;   Arguments = [Formal|More], bind_parameters(Formals, More, Lambda, Extra)
    ).

%! /(?Shared, :Goal) Proves a copy of Goal that keeps the variables of Shared.
'/'(Shared, Goal) :- copy_term_nat(Shared-Goal, Shared-Copy), call(Copy).

%! /(?Shared, :Goal, ?A) Proves a copy of Goal that keeps the variables of Shared, with the further arguments added.
'/'(Shared, Goal, A) :- copy_term_nat(Shared-Goal, Shared-Copy), call(Copy, A).

%! /(?Shared, :Goal, ?A, ?B) Proves a copy of Goal that keeps the variables of Shared, with the further arguments added.
'/'(Shared, Goal, A, B) :- copy_term_nat(Shared-Goal, Shared-Copy), call(Copy, A, B).

%! /(?Shared, :Goal, ?A, ?B, ?C) Proves a copy of Goal that keeps the variables of Shared, with the further arguments added.
'/'(Shared, Goal, A, B, C) :- copy_term_nat(Shared-Goal, Shared-Copy), call(Copy, A, B, C).
