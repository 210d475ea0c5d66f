% An association is an AVL tree: t when empty, else t(Key, Value, Tilt, Left, Right). The tilt is < if the left side
% is the deeper, > if the right is, and - if neither.

%! empty_assoc(?Assoc) Assoc is the association without keys.
empty_assoc(t).

%! is_assoc(@Term) Term is an association.
is_assoc(Term) :- nonvar(Term), assoc_height(Term, _), assoc_to_keys(Term, Keys), is_ordset(Keys).

assoc_height(t, 0).
assoc_height(t(_, _, Tilt, Left, Right), Height) :-
    nonvar(Left), assoc_height(Left, LeftHeight),
    nonvar(Right), assoc_height(Right, RightHeight),
    tilt_of(LeftHeight, RightHeight, Expected, Height),
    Tilt == Expected.

tilt_of(LeftHeight, RightHeight, Tilt, Height) :-
    Lean is RightHeight - LeftHeight,
    ( Lean =:= 0 -> Tilt = (-) ; Lean =:= -1 -> Tilt = (<) ; Lean =:= 1, Tilt = (>) ),
    Height is max(LeftHeight, RightHeight) + 1.

require_assoc(Term) :- var(Term), !, instantiation_error(Term).
require_assoc(t) :- !.
require_assoc(t(_, _, _, _, _)) :- !.
require_assoc(Term) :- type_error(assoc, Term).

%! get_assoc(+Key, +Assoc, -Value) Key has Value in the association.
get_assoc(Key, Assoc, Value) :- require_assoc(Assoc), look_up_key(Assoc, Key, Value).

look_up_key(t(Here, Own, _, Left, Right), Key, Value) :-
    compare(Order, Key, Here),
    ( Order == (<) -> look_up_key(Left, Key, Value) ; Order == (>) -> look_up_key(Right, Key, Value) ; Value = Own ).

%! get_assoc(+Key, +Assoc, ?Old, -Changed, ?New) Key has Old in Assoc, and Changed is Assoc with New in its place.
get_assoc(Key, Assoc, Old, Changed, New) :- get_assoc(Key, Assoc, Old), put_assoc(Key, Assoc, New, Changed).

%! gen_assoc(?Key, +Assoc, ?Value) Key has Value in the association, for each key in ascending order.
gen_assoc(Key, Assoc, Value) :-
    require_assoc(Assoc), ( ground(Key) -> look_up_key(Assoc, Key, Value) ; each_entry(Assoc, Key, Value) ).

each_entry(t(Here, Own, _, Left, Right), Key, Value) :-
    ( each_entry(Left, Key, Value) ; Key = Here, Value = Own ; each_entry(Right, Key, Value) ).

%! min_assoc(+Assoc, -Key, -Value) Key is the least key of the association, and has Value.
min_assoc(t(Here, Own, _, Left, _), Key, Value) :-
    ( Left == t -> Key = Here, Value = Own ; min_assoc(Left, Key, Value) ).

%! max_assoc(+Assoc, -Key, -Value) Key is the greatest key of the association, and has Value.
max_assoc(t(Here, Own, _, _, Right), Key, Value) :-
    ( Right == t -> Key = Here, Value = Own ; max_assoc(Right, Key, Value) ).

%! assoc_to_list(+Assoc, -Pairs) Pairs has Key-Value for each key of the association, in ascending order.
assoc_to_list(Assoc, Pairs) :- require_assoc(Assoc), entries_onto(Assoc, Pairs, []).

entries_onto(t, Pairs, Pairs).
entries_onto(t(Key, Value, _, Left, Right), Pairs, Rest) :-
    entries_onto(Left, Pairs, [Key-Value|Later]),
    entries_onto(Right, Later, Rest).

%! assoc_to_keys(+Assoc, -Keys) Keys lists the keys of the association in ascending order.
assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

%! assoc_to_values(+Assoc, -Values) Values lists the values of the association in the order of their keys.
assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

%! list_to_assoc(+Pairs, -Assoc) Assoc is the association for the pairs Key-Value, whose keys must differ.
list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( build_assoc(Sorted, Built) -> Assoc = Built ; domain_error(unique_key_pairs, Pairs) ).

%! ord_list_to_assoc(+Pairs, -Assoc) Like list_to_assoc/2, for pairs whose keys ascend.
ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    ( build_assoc(Pairs, Built) -> Assoc = Built ; domain_error(key_ordered_pairs, Pairs) ).

build_assoc(Pairs, Assoc) :-
    pairs_keys(Pairs, Keys), is_ordset(Keys), length(Pairs, Count), build_front(Count, Pairs, [], Assoc, _).

build_front(0, Pairs, Rest, Assoc, Height) :- !, Rest = Pairs, Assoc = t, Height = 0.
build_front(Count, Pairs, Rest, t(Key, Value, Tilt, Left, Right), Height) :-
    LeftCount is Count // 2,
    RightCount is Count - LeftCount - 1,
    build_front(LeftCount, Pairs, [Key-Value|Later], Left, LeftHeight),
    build_front(RightCount, Later, Rest, Right, RightHeight),
    tilt_of(LeftHeight, RightHeight, Tilt, Height).

%! map_assoc(:Goal, +Assoc) Goal holds for each value of the association.
map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

%! map_assoc(:Goal, +Assoc, ?Mapped) Mapped has the keys of Assoc, with the values that Goal relates to theirs.
map_assoc(Goal, Assoc, Mapped) :- require_assoc(Assoc), map_entries(Assoc, Goal, Mapped).

map_entries(t, _, t).
map_entries(t(Key, Value, Tilt, Left, Right), Goal, t(Key, NewValue, Tilt, NewLeft, NewRight)) :-
    map_entries(Left, Goal, NewLeft),
    call(Goal, Value, NewValue),
    map_entries(Right, Goal, NewRight).

%! put_assoc(+Key, +Assoc, +Value, -Changed) Changed is the association in which Key has Value.
put_assoc(Key, Assoc, Value, Changed) :- require_assoc(Assoc), insert_key(Assoc, Key, Value, Changed, _).

% The last argument says what became of the height: it grew, shrank or is the same.
insert_key(t, Key, Value, t(Key, Value, -, t, t), grew).
insert_key(t(K, V, Tilt, Left, Right), Key, Value, Tree, Height) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  insert_key(Left, Key, Value, New, Change), left_changed(Change, Tilt, K, V, New, Right, Tree, Height)
    ;   Order == (>)
    ->  insert_key(Right, Key, Value, New, Change), right_changed(Change, Tilt, K, V, Left, New, Tree, Height)
    ;   Tree = t(K, Value, Tilt, Left, Right), Height = same
    ).

%! del_assoc(+Key, +Assoc, ?Value, -Smaller) Key has Value in Assoc, and Smaller is Assoc without that key.
del_assoc(Key, Assoc, Value, Smaller) :- require_assoc(Assoc), delete_key(Assoc, Key, Value, Smaller, _).

%! del_min_assoc(+Assoc, ?Key, ?Value, -Smaller) Like del_assoc/4, for the least key.
del_min_assoc(Assoc, Key, Value, Smaller) :- min_assoc(Assoc, Key, Value), delete_key(Assoc, Key, _, Smaller, _).

%! del_max_assoc(+Assoc, ?Key, ?Value, -Smaller) Like del_assoc/4, for the greatest key.
del_max_assoc(Assoc, Key, Value, Smaller) :- max_assoc(Assoc, Key, Value), delete_key(Assoc, Key, _, Smaller, _).

delete_key(t(K, V, Tilt, Left, Right), Key, Value, Tree, Height) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  delete_key(Left, Key, Value, New, Change), left_changed(Change, Tilt, K, V, New, Right, Tree, Height)
    ;   Order == (>)
    ->  delete_key(Right, Key, Value, New, Change), right_changed(Change, Tilt, K, V, Left, New, Tree, Height)
    ;   Value = V, join_sides(Left, Right, Tilt, Tree, Height)
    ).

join_sides(t, Right, _, Tree, Height) :- !, Tree = Right, Height = shrank.
join_sides(Left, t, _, Tree, Height) :- !, Tree = Left, Height = shrank.
join_sides(Left, Right, Tilt, Tree, Height) :-
    (   Tilt == (>)
    ->  min_assoc(Right, K, V), delete_key(Right, K, _, New, Change),
        right_changed(Change, Tilt, K, V, Left, New, Tree, Height)
    ;   max_assoc(Left, K, V), delete_key(Left, K, _, New, Change),
        left_changed(Change, Tilt, K, V, New, Right, Tree, Height)
    ).

left_changed(same, Tilt, K, V, Left, Right, t(K, V, Tilt, Left, Right), same).
left_changed(grew, Tilt, K, V, Left, Right, Tree, Height) :-
    tip_left(Tilt, K, V, Left, Right, Tree), after_growth(Tree, Height).
left_changed(shrank, Tilt, K, V, Left, Right, Tree, Height) :-
    tip_right(Tilt, K, V, Left, Right, Tree), after_loss(Tree, Height).

right_changed(same, Tilt, K, V, Left, Right, t(K, V, Tilt, Left, Right), same).
right_changed(grew, Tilt, K, V, Left, Right, Tree, Height) :-
    tip_right(Tilt, K, V, Left, Right, Tree), after_growth(Tree, Height).
right_changed(shrank, Tilt, K, V, Left, Right, Tree, Height) :-
    tip_left(Tilt, K, V, Left, Right, Tree), after_loss(Tree, Height).

% A tree that ends up level has absorbed a growth, and passes a loss on.
after_growth(t(_, _, Tilt, _, _), Height) :- ( Tilt == (-) -> Height = same ; Height = grew ).
after_loss(t(_, _, Tilt, _, _), Height) :- ( Tilt == (-) -> Height = shrank ; Height = same ).

% The left side has gained one level on the right.
tip_left(>, K, V, Left, Right, t(K, V, -, Left, Right)).
tip_left(-, K, V, Left, Right, t(K, V, <, Left, Right)).
tip_left(<, K, V, t(LK, LV, Tilt, Outer, Inner), Right, Tree) :-
    raise_left(Tilt, LK, LV, Outer, Inner, K, V, Right, Tree).

tip_right(<, K, V, Left, Right, t(K, V, -, Left, Right)).
tip_right(-, K, V, Left, Right, t(K, V, >, Left, Right)).
tip_right(>, K, V, Left, t(RK, RV, Tilt, Inner, Outer), Tree) :-
    raise_right(Tilt, RK, RV, Outer, Inner, K, V, Left, Tree).

raise_left(<, LK, LV, Outer, Inner, K, V, Right, t(LK, LV, -, Outer, t(K, V, -, Inner, Right))).
raise_left(-, LK, LV, Outer, Inner, K, V, Right, t(LK, LV, >, Outer, t(K, V, <, Inner, Right))).
raise_left(>, LK, LV, Outer, Inner, K, V, Right, Tree) :- raise_middle(Inner, LK, LV, Outer, K, V, Right, Tree).

raise_right(>, RK, RV, Outer, Inner, K, V, Left, t(RK, RV, -, t(K, V, -, Left, Inner), Outer)).
raise_right(-, RK, RV, Outer, Inner, K, V, Left, t(RK, RV, <, t(K, V, >, Left, Inner), Outer)).
raise_right(<, RK, RV, Outer, Inner, K, V, Left, Tree) :- raise_middle(Inner, K, V, Left, RK, RV, Outer, Tree).

% The double rotation: the middle one of three nodes becomes the root.
raise_middle(t(K, V, Tilt, A, B), LK, LV, Left, RK, RV, Right, Tree) :-
    tilts_below(Tilt, LeftTilt, RightTilt),
    Tree = t(K, V, -, t(LK, LV, LeftTilt, Left, A), t(RK, RV, RightTilt, B, Right)).

tilts_below(<, -, >).
tilts_below(-, -, -).
tilts_below(>, <, -).
