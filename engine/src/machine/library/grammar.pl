%! phrase(:Body, ?List) The grammar body describes List.
phrase(Body, List) :- phrase(Body, List, []).

%! phrase(:Body, ?List, ?Rest) The grammar body describes List up to its rest Rest.
phrase(Body, List, Rest) :- '$phrase_goal'(Body, List, Rest, Goal), call(Goal).

%! expand_term(+Term, -Expanded) Expanded is the clause for a grammar rule, and any other term itself.
expand_term(Term, Expanded) :-
    (   nonvar(Term), Term = (_ --> _)
    ->  dcg_translate_rule(Term, Expanded)
    ;   Expanded = Term
    ).
