%! phrase(:Body, ?List) The grammar body describes List.
phrase(Body, List) :- phrase(Body, List, []).

%! phrase(:Body, ?List, ?Rest) The grammar body describes List up to its rest Rest.
phrase(Body, List, Rest) :- '$phrase_goal'(Body, List, Rest, Goal), call(Goal).

%! phrase_from_file(:Body, +File) The grammar body describes the codes of File.
phrase_from_file(Body, File) :- read_file_to_codes(File, Codes, []), phrase(Body, Codes).

%! expand_term(+Term, -Expanded) Expanded is Term as it would load: after the program's term_expansion/2, and with grammar rules translated.
expand_term(Term, Expanded) :-
    (   nonvar(Term), current_predicate(term_expansion/2), Hook = term_expansion(Term, Result), call(Hook)
    ->  ( is_list(Result) -> translate_each(Result, Expanded) ; translate_if_rule(Result, Expanded) )
    ;   translate_if_rule(Term, Expanded)
    ).

translate_each([], []).
translate_each([Term|Terms], [Clause|Clauses]) :- translate_if_rule(Term, Clause), translate_each(Terms, Clauses).

translate_if_rule(Term, Clause) :-
    ( nonvar(Term), Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ).
