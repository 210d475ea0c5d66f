% A helper that takes the tail as its first argument leaves no choice point on the last element.

%! member(?Item, ?List) Item is an element of List.
member(Item, [First|Rest]) :- member_of(Rest, First, Item).

member_of(_, Item, Item).
member_of([Next|Rest], _, Item) :- member_of(Rest, Next, Item).

%! memberchk(?Item, ?List) Item unifies with an element of List: the first that it can, and no other.
memberchk(Item, List) :-
    '$skip_unlike'(Item, List, [First|Rest]), ( Item = First -> true ; memberchk(Item, Rest) ).

%! append(?Front, ?Back, ?Whole) Whole is Front followed by Back.
append([], Back, Back).
append([Item|Front], Back, [Item|Whole]) :- append(Front, Back, Whole).

%! append(+Lists, ?Whole) Whole is the lists in Lists, one after the other.
append(Lists, Whole) :- must_be(list, Lists), append_each(Lists, Whole).

append_each([], []).
append_each([Front|Lists], Whole) :- append(Front, Back, Whole), append_each(Lists, Back).

%! prefix(?Front, ?Whole) Whole starts with Front.
prefix(Front, Whole) :- append(Front, _, Whole).

%! select(?Item, ?List, ?Others) Others is List without one occurrence of Item.
select(Item, [First|Rest], Others) :- select_from(Rest, First, Item, Others).

select_from(Rest, Item, Item, Rest).
select_from([Next|Rest], Passed, Item, [Passed|Others]) :- select_from(Rest, Next, Item, Others).

%! selectchk(?Item, ?List, ?Others) Others is List without the first element that unifies with Item.
selectchk(Item, List, Others) :- select(Item, List, Found), !, Others = Found.

%! select(?Old, ?Before, ?New, ?After) After is Before with New in the place of one occurrence of Old.
select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Kept|Before], New, [Kept|After]) :- select(Old, Before, New, After).

%! selectchk(?Old, ?Before, ?New, ?After) Like select/4, for the first occurrence only.
selectchk(Old, Before, New, After) :- select(Old, Before, New, After), !.

%! nextto(?Left, ?Right, ?List) Right follows Left directly in List.
nextto(Left, Right, [Left, Right|_]).
nextto(Left, Right, [_|Rest]) :- nextto(Left, Right, Rest).

%! delete(+List, @Pattern, -Kept) Kept is List without the elements that unify with Pattern.
delete([], _, []).
delete([Item|Items], Pattern, Kept) :-
    ( Item \= Pattern -> Kept = [Item|More] ; Kept = More ),
    delete(Items, Pattern, More).

%! nth0(?Index, ?List, ?Item) Item is at position Index of List, counting from 0.
nth0(Index, List, Item) :- item_at(Index, 0, List, Item).

%! nth1(?Index, ?List, ?Item) Item is at position Index of List, counting from 1.
nth1(Index, List, Item) :- item_at(Index, 1, List, Item).

item_at(Index, Base, List, Item) :- integer(Index), !, Skipped is Index - Base, drop_items(Skipped, List, [Item|_]).
item_at(Index, Base, List, Item) :- var(Index), !, List = [First|Rest], each_position(Rest, First, Base, Index, Item).
item_at(Index, _, _, _) :- must_be(integer, Index).

drop_items(0, List, Rest) :- !, Rest = List.
drop_items(Count, [_|List], Rest) :- Count > 0, Fewer is Count - 1, drop_items(Fewer, List, Rest).

each_position(_, Item, Index, Index, Item).
each_position([Next|Rest], _, Here, Index, Item) :- There is Here + 1, each_position(Rest, Next, There, Index, Item).

%! nth0(?Index, ?List, ?Item, ?Others) Item is at position Index of List, counting from 0, and Others is List without it.
nth0(Index, List, Item, Others) :- remove_at(Index, 0, List, Item, Others).

%! nth1(?Index, ?List, ?Item, ?Others) Item is at position Index of List, counting from 1, and Others is List without it.
nth1(Index, List, Item, Others) :- remove_at(Index, 1, List, Item, Others).

remove_at(Index, Base, List, Item, Others) :-
    (   var(Index)
    ->  remove_each(List, Base, Index, Item, Others)
    ;   must_be(nonneg, Index), Skipped is Index - Base, remove_after(Skipped, List, Item, Others)
    ).

remove_each([Item|Others], Index, Index, Item, Others).
remove_each([Kept|List], Here, Index, Item, [Kept|Others]) :-
    There is Here + 1, remove_each(List, There, Index, Item, Others).

remove_after(0, List, Item, Others) :- !, List = [Item|Others].
remove_after(Count, [Kept|List], Item, [Kept|Others]) :-
    Count > 0, Fewer is Count - 1, remove_after(Fewer, List, Item, Others).

%! last(?List, ?Last) Last is the last element of List.
last([First|Rest], Last) :- last_of(Rest, First, Last).

last_of([], Last, Last).
last_of([Next|Rest], _, Last) :- last_of(Rest, Next, Last).

%! same_length(?List, ?Other) The lists have as many elements.
same_length([], []).
same_length([_|List], [_|Other]) :- same_length(List, Other).

%! proper_length(@List, -Length) List is a complete list of Length elements.
proper_length(List, Length) :- is_list(List), length(List, Length).

%! reverse(?List, ?Reversed) Reversed has the elements of List in the opposite order.
reverse(List, Reversed) :-
    ( var(List) -> same_length(List, Reversed) ; true ),
    reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Item|Items], Done, Reversed) :- reverse_onto(Items, [Item|Done], Reversed).

%! permutation(?List, ?Permuted) Permuted has the elements of List in some order.
permutation(List, Permuted) :-
    must_be(list_or_partial_list, List),
    must_be(list_or_partial_list, Permuted),
    same_length(List, Permuted),
    pick_each(Permuted, List).

pick_each([], []).
pick_each([Item|Items], List) :- select(Item, List, Others), pick_each(Items, Others).

%! flatten(+Nested, -Flat) Flat has the elements of Nested and of the lists in it, however deep, that are no lists.
flatten(Nested, Flat) :- leaves_of(Nested, Leaves, []), Flat = Leaves.

leaves_of(Leaf, Leaves, Rest) :- var(Leaf), !, Leaves = [Leaf|Rest].
leaves_of([], Leaves, Rest) :- !, Leaves = Rest.
leaves_of([First|Others], Leaves, Rest) :- !, leaves_of(First, Leaves, Middle), leaves_of(Others, Middle, Rest).
leaves_of(Leaf, [Leaf|Rest], Rest).

%! clumped(+List, -Runs) Runs has a pair Item-Count for each run of identical elements in List.
clumped([], []).
clumped([Item|Items], [Item-Count|Runs]) :- run_length(Items, Item, 1, Count, Rest), clumped(Rest, Runs).

run_length([Next|Items], Item, Seen, Count, Rest) :-
    Next == Item, !, More is Seen + 1, run_length(Items, Item, More, Count, Rest).
run_length(Rest, _, Count, Count, Rest).

%! subseq(?List, ?Taken, ?Left) Taken has some elements of List, in order, and Left has the others.
subseq([], [], []).
subseq([Item|Items], Taken, [Item|Left]) :- subseq(Items, Taken, Left).
subseq([Item|Items], [Item|Taken], Left) :- subseq(Items, Taken, Left).

%! sum_list(+Numbers, -Sum) Sum is the sum of Numbers.
sum_list(Numbers, Sum) :- add_each(Numbers, 0, Sum).

%! sumlist(+Numbers, -Sum) The older name of sum_list/2.
sumlist(Numbers, Sum) :- add_each(Numbers, 0, Sum).

add_each([], Sum, Sum).
add_each([Number|Numbers], SoFar, Sum) :- More is SoFar + Number, add_each(Numbers, More, Sum).

%! max_list(+Numbers, -Greatest) Greatest is the greatest of Numbers. It fails if there are none.
max_list([First|Numbers], Greatest) :- greatest_number(Numbers, First, Greatest).

greatest_number([], Greatest, Greatest).
greatest_number([Number|Numbers], SoFar, Greatest) :-
    Best is max(SoFar, Number), greatest_number(Numbers, Best, Greatest).

%! min_list(+Numbers, -Least) Least is the least of Numbers. It fails if there are none.
min_list([First|Numbers], Least) :- least_number(Numbers, First, Least).

least_number([], Least, Least).
least_number([Number|Numbers], SoFar, Least) :- Best is min(SoFar, Number), least_number(Numbers, Best, Least).

%! max_member(-Greatest, +List) Greatest is the last element of List in the standard order of terms.
max_member(Greatest, List) :- max_member(@=<, Greatest, List).

%! min_member(-Least, +List) Least is the first element of List in the standard order of terms.
min_member(Least, List) :- min_member(@=<, Least, List).

%! max_member(:AtMost, -Greatest, +List) Greatest is the greatest element of List, where AtMost compares two of them.
max_member(AtMost, Greatest, [First|Items]) :- greatest_item(Items, AtMost, First, Greatest).

greatest_item([], _, Greatest, Greatest).
greatest_item([Item|Items], AtMost, SoFar, Greatest) :-
    ( call(AtMost, Item, SoFar) -> Best = SoFar ; Best = Item ),
    greatest_item(Items, AtMost, Best, Greatest).

%! min_member(:AtMost, -Least, +List) Least is the least element of List, where AtMost compares two of them.
min_member(AtMost, Least, [First|Items]) :- least_item(Items, AtMost, First, Least).

least_item([], _, Least, Least).
least_item([Item|Items], AtMost, SoFar, Least) :-
    ( call(AtMost, SoFar, Item) -> Best = SoFar ; Best = Item ),
    least_item(Items, AtMost, Best, Least).

%! numlist(+Low, +High, -Integers) Integers lists the integers from Low to High. It fails if High is below Low.
numlist(Low, High, Integers) :-
    must_be(integer, Low), must_be(integer, High), Low =< High, count_up(Low, High, Integers).

count_up(Low, High, Integers) :-
    ( Low > High -> Integers = [] ; Integers = [Low|More], Next is Low + 1, count_up(Next, High, More) ).

%! is_set(@List) List is a complete list in which no two elements are identical.
is_set(List) :- is_list(List), sort(List, Distinct), same_length(List, Distinct).

%! list_to_set(+List, -Set) Set is List without the elements that are identical to an earlier one.
list_to_set(List, Set) :-
    must_be(list, List),
    with_positions(List, 0, Numbered),
    sort(2, @<, Numbered, Firsts),
    keysort(Firsts, InOrder),
    pairs_values(InOrder, Set).

with_positions([], _, []).
with_positions([Item|Items], Here, [Here-Item|Numbered]) :- There is Here + 1, with_positions(Items, There, Numbered).

%! intersection(+List, +Other, -Common) Common has the elements of List that are in Other.
intersection([], _, []).
intersection([Item|Items], Other, Common) :-
    ( memberchk(Item, Other) -> Common = [Item|More] ; Common = More ),
    intersection(Items, Other, More).

%! subtract(+List, +Unwanted, -Kept) Kept has the elements of List that are not in Unwanted.
subtract(List, Unwanted, Kept) :- absent_from(List, Unwanted, Kept, []).

%! union(+List, +Other, -Union) Union has the elements of List that are not in Other, followed by Other.
union(List, Other, Union) :- absent_from(List, Other, Union, Other).

absent_from([], _, Tail, Tail).
absent_from([Item|Items], Other, Absent, Tail) :-
    ( memberchk(Item, Other) -> Absent = More ; Absent = [Item|More] ),
    absent_from(Items, Other, More, Tail).

%! subset(+List, +Other) Every element of List is in Other.
subset([], _) :- !.
subset([Item|Items], Other) :- memberchk(Item, Other), subset(Items, Other).
