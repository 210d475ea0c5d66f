% The helpers take a list first, which decides between their clauses.

%! maplist(:Goal, ?As) Goal holds for each element of the list.
maplist(Goal, As) :- map_1(As, Goal).

map_1([], _).
map_1([A|As], Goal) :- call(Goal, A), map_1(As, Goal).

%! maplist(:Goal, ?As, ?Bs) Goal holds for the elements at each position of two lists of the same length.
maplist(Goal, As, Bs) :- map_2(As, Bs, Goal).

map_2([], [], _).
map_2([A|As], [B|Bs], Goal) :- call(Goal, A, B), map_2(As, Bs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs) Goal holds for the elements at each position of three lists of the same length.
maplist(Goal, As, Bs, Cs) :- map_3(As, Bs, Cs, Goal).

map_3([], [], [], _).
map_3([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), map_3(As, Bs, Cs, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds) Goal holds for the elements at each position of four lists of the same length.
maplist(Goal, As, Bs, Cs, Ds) :- map_4(As, Bs, Cs, Ds, Goal).

map_4([], [], [], [], _).
map_4([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :- call(Goal, A, B, C, D), map_4(As, Bs, Cs, Ds, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es) Goal holds for the elements at each position of five lists of the same length.
maplist(Goal, As, Bs, Cs, Ds, Es) :- map_5(As, Bs, Cs, Ds, Es, Goal).

map_5([], [], [], [], [], _).
map_5([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E), map_5(As, Bs, Cs, Ds, Es, Goal).

%! maplist(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs) Goal holds for the elements at each position of six lists of the same length.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- map_6(As, Bs, Cs, Ds, Es, Fs, Goal).

map_6([], [], [], [], [], [], _).
map_6([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F), map_6(As, Bs, Cs, Ds, Es, Fs, Goal).

%! foldl(:Goal, ?As, ?Start, ?End) Goal takes each element and the value so far to the next value, from Start to End.
foldl(Goal, As, Start, End) :- fold_1(As, Goal, Start, End).

fold_1([], _, End, End).
fold_1([A|As], Goal, Value, End) :- call(Goal, A, Value, Next), fold_1(As, Goal, Next, End).

%! foldl(:Goal, ?As, ?Bs, ?Start, ?End) Like foldl/4, over two lists of the same length.
foldl(Goal, As, Bs, Start, End) :- fold_2(As, Bs, Goal, Start, End).

fold_2([], [], _, End, End).
fold_2([A|As], [B|Bs], Goal, Value, End) :-
    call(Goal, A, B, Value, Next), fold_2(As, Bs, Goal, Next, End).

%! foldl(:Goal, ?As, ?Bs, ?Cs, ?Start, ?End) Like foldl/4, over three lists of the same length.
foldl(Goal, As, Bs, Cs, Start, End) :- fold_3(As, Bs, Cs, Goal, Start, End).

fold_3([], [], [], _, End, End).
fold_3([A|As], [B|Bs], [C|Cs], Goal, Value, End) :-
    call(Goal, A, B, C, Value, Next), fold_3(As, Bs, Cs, Goal, Next, End).

%! foldl(:Goal, ?As, ?Bs, ?Cs, ?Ds, ?Start, ?End) Like foldl/4, over four lists of the same length.
foldl(Goal, As, Bs, Cs, Ds, Start, End) :- fold_4(As, Bs, Cs, Ds, Goal, Start, End).

fold_4([], [], [], [], _, End, End).
fold_4([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Value, End) :-
    call(Goal, A, B, C, D, Value, Next), fold_4(As, Bs, Cs, Ds, Goal, Next, End).

%! scanl(:Goal, ?List, ?Start, ?Values) Like foldl/4, and Values lists Start and every value after it.
scanl(Goal, List, Start, [Start|Values]) :- scan_items(List, Goal, Start, Values).

scan_items([], _, _, []).
scan_items([Item|Items], Goal, Value, [Next|Values]) :-
    call(Goal, Item, Value, Next), scan_items(Items, Goal, Next, Values).

%! include(:Test, +List, -Passed) Passed has the elements of List for which Test holds.
include(Test, List, Passed) :- split_by_test(List, Test, Passed, _).

%! exclude(:Test, +List, -Failed) Failed has the elements of List for which Test does not hold.
exclude(Test, List, Failed) :- split_by_test(List, Test, _, Failed).

%! partition(:Test, +List, -Passed, -Failed) Passed has the elements of List for which Test holds, and Failed the others.
partition(Test, List, Passed, Failed) :- split_by_test(List, Test, Passed, Failed).

split_by_test([], _, [], []).
split_by_test([Item|Items], Test, Passed, Failed) :-
    (   call(Test, Item)
    ->  Passed = [Item|More], split_by_test(Items, Test, More, Failed)
    ;   Failed = [Item|More], split_by_test(Items, Test, Passed, More)
    ).

%! partition(:Order, +List, -Less, -Equal, -Greater) Sorts the elements into three lists, as Order gives <, = or > for each.
partition(Order, List, Less, Equal, Greater) :- split_by_order(List, Order, Less, Equal, Greater).

split_by_order([], _, [], [], []).
split_by_order([Item|Items], Order, Less, Equal, Greater) :-
    call(Order, Item, Sign),
    (   Sign == (<) -> Less = [Item|More], split_by_order(Items, Order, More, Equal, Greater)
    ;   Sign == (=) -> Equal = [Item|More], split_by_order(Items, Order, Less, More, Greater)
    ;   must_be(oneof([<, =, >]), Sign), Greater = [Item|More], split_by_order(Items, Order, Less, Equal, More)
    ).

%! convlist(:Goal, +List, -Results) Like maplist/3, but it leaves out the elements for which Goal fails.
convlist(Goal, List, Results) :- convert_items(List, Goal, Results).

convert_items([], _, []).
convert_items([Item|Items], Goal, Results) :-
    ( call(Goal, Item, Result) -> Results = [Result|More] ; Results = More ),
    convert_items(Items, Goal, More).

%! predsort(:Order, +List, -Sorted) Sorts as Order gives <, = or > for two elements, and keeps one of those that are equal.
predsort(Order, List, Sorted) :- length(List, Length), sort_front(Length, Order, List, _, Found), !, Sorted = Found.

sort_front(0, _, Rest, Rest, []) :- !.
sort_front(1, _, [Item|Rest], Rest, [Item]) :- !.
sort_front(Length, Order, List, Rest, Sorted) :-
    Half is Length // 2,
    OtherHalf is Length - Half,
    sort_front(Half, Order, List, Middle, Lefts),
    sort_front(OtherHalf, Order, Middle, Rest, Rights),
    merge_by(Lefts, Rights, Order, Sorted).

merge_by([], Rights, _, Rights) :- !.
merge_by(Lefts, [], _, Lefts) :- !.
merge_by([Left|Lefts], [Right|Rights], Order, Merged) :-
    call(Order, Sign, Left, Right),
    (   Sign = (<) -> !, Merged = [Left|More], merge_by(Lefts, [Right|Rights], Order, More)
    ;   Sign = (=) -> !, merge_by([Left|Lefts], Rights, Order, Merged)
    ;   Sign = (>) -> !, Merged = [Right|More], merge_by([Left|Lefts], Rights, Order, More)
    ).
