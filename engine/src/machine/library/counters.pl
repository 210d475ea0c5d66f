%! flag(+Key, ?Old, +New) Old is the value kept under Key, at first 0, and New replaces it: an atom, or else its value.
flag(Key, Old, New) :-
    must_be(nonvar, Key),
    functor(Key, Name, _),
    atomic_list_concat(['$flag ', Name], Variable),
    ( nb_current(Variable, Value) -> Old = Value ; Old = 0 ),
    ( atom(New) -> Next = New ; Next is New ),
    nb_setval(Variable, Next).

%! get_flag(+Key, -Value) Value is kept under Key by flag/3.
get_flag(Key, Value) :- flag(Key, Value, Value).

%! set_flag(+Key, +Value) Keeps Value under Key, as flag/3 does.
set_flag(Key, Value) :- flag(Key, _, Value).

%! gensym(+Base, -Atom) Atom is Base followed by a number that it has not had before.
gensym(Base, Atom) :-
    gensym_key(Base, Key), flag(Key, Last, Last + 1), Number is Last + 1, atomic_list_concat([Base, Number], Atom).

%! reset_gensym(+Base) Has gensym/2 start at 1 again for Base.
reset_gensym(Base) :- gensym_key(Base, Key), set_flag(Key, 0).

gensym_key(Base, Key) :- atomic_list_concat(['$gensym ', Base], Key).
