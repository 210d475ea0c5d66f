%! type_error(+Type, +Found) Throws the ISO error for a term of the wrong type.
type_error(Type, Found) :- throw(error(type_error(Type, Found), _)).

%! domain_error(+Domain, +Found) Throws the ISO error for a term of the right type with a wrong value.
domain_error(Domain, Found) :- throw(error(domain_error(Domain, Found), _)).

%! existence_error(+Kind, +Missing) Throws the ISO error for something that does not exist.
existence_error(Kind, Missing) :- throw(error(existence_error(Kind, Missing), _)).

%! permission_error(+Action, +Kind, +Culprit) Throws the ISO error for an action that is not allowed.
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

%! instantiation_error(@Term) Throws the ISO error for a term that is not known well enough.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%! uninstantiation_error(@Found) Throws the ISO error for a value where a variable belongs.
uninstantiation_error(Found) :- throw(error(uninstantiation_error(Found), _)).

%! representation_error(+Limit) Throws the ISO error for a limit of the implementation.
representation_error(Limit) :- throw(error(representation_error(Limit), _)).

%! resource_error(+Resource) Throws the ISO error for a resource that ran out.
resource_error(Resource) :- throw(error(resource_error(Resource), _)).

%! syntax_error(+Reason) Throws the ISO error for text that does not read.
syntax_error(Reason) :- throw(error(syntax_error(Reason), _)).

%! assertion(:Goal) Throws an error unless Goal has a solution. It binds nothing.
assertion(Goal) :- ( \+ call(Goal) -> throw(error(assertion_error(fail, Goal), _)) ; true ).

%! must_be(+Type, @Term) Throws the fitting error unless Term has the type: integer, nonneg, atom, list, boolean and so on.
must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; refuse_term(Type, Term) ).

%! is_of_type(+Type, @Term) Term has the type, as must_be/2 names them.
is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
is_of_type(any, _) :- !.
is_of_type(var, Term) :- !, var(Term).
is_of_type(nonvar, Term) :- !, nonvar(Term).
is_of_type(ground, Term) :- !, ground(Term).
is_of_type(acyclic, Term) :- !, acyclic_term(Term).
is_of_type(atom, Term) :- !, atom(Term).
is_of_type(atomic, Term) :- !, atomic(Term).
is_of_type(callable, Term) :- !, callable(Term).
is_of_type(compound, Term) :- !, compound(Term).
is_of_type(number, Term) :- !, number(Term).
is_of_type(float, Term) :- !, float(Term).
is_of_type(rational, Term) :- !, number(Term), \+ float(Term).
is_of_type(integer, Term) :- !, integer(Term).
is_of_type(nonneg, Term) :- !, integer(Term), Term >= 0.
is_of_type(positive_integer, Term) :- !, integer(Term), Term > 0.
is_of_type(negative_integer, Term) :- !, integer(Term), Term < 0.
is_of_type(between(Low, High), Term) :-
    !, range_type(Low, High, Type), is_of_type(Type, Term), Term >= Low, is_at_most(High, Term).
is_of_type(boolean, Term) :- !, ( Term == true -> true ; Term == false ).
is_of_type(bool, Term) :- !, is_of_type(boolean, Term).
is_of_type(oneof(Values), Term) :- !, nonvar(Term), \+ \+ memberchk(Term, Values).
is_of_type(pair, Term) :- !, nonvar(Term), Term = _-_.
is_of_type(char, Term) :- !, atom(Term), atom_length(Term, 1).
is_of_type(code, Term) :- !, integer(Term), Term >= 0, Term =< 0x10ffff.
is_of_type(chars, Term) :- !, is_of_type(list(char), Term).
is_of_type(codes, Term) :- !, is_of_type(list(code), Term).
is_of_type(string, Term) :- !, is_of_type(chars, Term).
is_of_type(text, Term) :- !, ( atom(Term) -> true ; is_of_type(chars, Term) -> true ; is_of_type(codes, Term) ).
is_of_type(list, Term) :- !, is_list(Term).
is_of_type(proper_list, Term) :- !, is_list(Term).
is_of_type(list(Type), Term) :- !, is_list(Term), \+ ( member(Item, Term), \+ is_of_type(Type, Item) ).
is_of_type(list_or_partial_list, Term) :- !, ( is_list(Term) -> true ; '$is_partial_list'(Term) ).
is_of_type(Type, _) :- existence_error(type, Type).

range_type(Low, High, Type) :- ( integer(Low), \+ float(High) -> Type = integer ; Type = number ).

is_at_most(High, Number) :- ( High == inf -> true ; High == infinite -> true ; Number =< High ).

refuse_term(var, Term) :- !, uninstantiation_error(Term).
refuse_term(Type, Term) :- ( var(Term) ; Type == ground ), !, instantiation_error(Term).
refuse_term(Type, Term) :- memberchk(Type, [list, proper_list, list(_), chars, codes]), \+ is_list(Term), !,
    ( '$is_partial_list'(Term) -> instantiation_error(Term) ; type_error(list, Term) ).
refuse_term(list(Type), Items) :- !, member(Item, Items), must_be(Type, Item), fail.
refuse_term(list_or_partial_list, Term) :- !, type_error(list, Term).
refuse_term(acyclic, Term) :- !, domain_error(acyclic_term, Term).
refuse_term(Type, Term) :- type_error(Type, Term).
