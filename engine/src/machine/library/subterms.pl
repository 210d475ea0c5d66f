%! ?=(@Term, @Other) The terms are identical or do not unify, so that no binding can change which.
?=(Term, Other) :- ( Term == Other -> true ; Term \= Other ).

%! numbervars(?Term) Like numbervars/3, from 0.
numbervars(Term) :- numbervars(Term, 0, _).

%! numbervars(?Term, +Start, -End) Binds the variables of Term to terms that print as letters, numbered from Start to below End.
numbervars(Term, Start, End) :-
    must_be(integer, Start), term_variables(Term, Variables), number_each(Variables, Start, End).

number_each([], End, End).
number_each(['$VAR'(Number)|Variables], Number, End) :- Next is Number + 1, number_each(Variables, Next, End).

%! duplicate_term(?Term, -Copy) Like copy_term/2: setarg/3 on the copy leaves Term as it is.
duplicate_term(Term, Copy) :- findall(Term, true, [Copy]).

%! compound_name_arguments(?Compound, ?Name, ?Arguments) Compound has this name and these arguments.
compound_name_arguments(Compound, Name, Arguments) :- Compound =.. [Name|Arguments], must_be(compound, Compound).

%! compound_name_arity(?Compound, ?Name, ?Arity) Compound has this name and this many arguments.
compound_name_arity(Compound, Name, Arity) :- functor(Compound, Name, Arity), must_be(compound, Compound).

%! sub_term(?Part, +Term) Part is Term or occurs in it, for each occurrence from left to right.
sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), Term =.. [_|Arguments], member(Argument, Arguments), sub_term(Part, Argument).

%! contains_term(?Part, +Term) Part unifies with Term or with a term in it.
contains_term(Part, Term) :- sub_term(Part, Term), !.

%! contains_var(@Part, @Term) Part is identical to Term or to a term in it.
contains_var(Part, Term) :- sub_term(Found, Term), Found == Part, !.

%! free_of_var(@Part, @Term) Part is identical to no term in Term.
free_of_var(Part, Term) :- \+ contains_var(Part, Term).

%! term_variables(@Term, -List, ?Tail) Like term_variables/2, with Tail at the end of List.
term_variables(Term, List, Tail) :- term_variables(Term, Variables), append(Variables, Tail, List).

%! unifiable(@Term, @Other, -Unifier) Unifier lists each Variable = Value that unifying the terms would bring. It binds nothing.
unifiable(Term, Other, Unifier) :-
    term_variables(Term-Other, Variables),
    copy_term_nat(Variables-Term-Other, Values-Copy-OtherCopy),
    Copy = OtherCopy,
    copy_term_nat(Values, Marks),
    changed_variables(Variables, Values, Marks, [], Unifier).

% The first variable whose value is unknown names that value, and marks it as named.
changed_variables([], [], [], Unifier, Unifier).
changed_variables([Variable|Variables], [Value|Values], [Mark|Marks], SoFar, Unifier) :-
    ( var(Mark) -> Mark = named, Value = Variable, Next = SoFar ; Next = [Variable = Value|SoFar] ),
    changed_variables(Variables, Values, Marks, Next, Unifier).
