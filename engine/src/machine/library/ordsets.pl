% An ordered set is a list in the standard order of terms, without repetitions.

%! list_to_ord_set(+List, -Set) Set is the ordered set of the elements of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%! is_ordset(@Term) Term is a list in the standard order, without repetitions.
is_ordset(Term) :- is_list(Term), sort(Term, Set), Set == Term.

%! ord_empty(?Set) Set is the empty ordered set.
ord_empty([]).

%! ord_seteq(+Set, +Other) The ordered sets have the same elements.
ord_seteq(Set, Other) :- Set == Other.

%! ord_memberchk(@Item, +Set) Item is identical to an element of the ordered set.
ord_memberchk(Item, [First|Rest]) :- ( Item == First -> true ; Item @> First, ord_memberchk(Item, Rest) ).

%! ord_add_element(+Set, +Item, -Larger) Larger is the ordered set with Item added.
ord_add_element(Set, Item, Larger) :- ord_union(Set, [Item], Larger).

%! ord_insert(+Set, +Item, -Larger) Another name of ord_add_element/3.
ord_insert(Set, Item, Larger) :- ord_union(Set, [Item], Larger).

%! ord_del_element(+Set, +Item, -Smaller) Smaller is the ordered set without Item.
ord_del_element(Set, Item, Smaller) :- ord_subtract(Set, [Item], Smaller).

%! ord_selectchk(+Item, ?Set, ?Others) Item is in the ordered set, and Others has its other elements.
ord_selectchk(Item, Set, Others) :-
    (   is_list(Set)
    ->  ord_memberchk(Item, Set), ord_del_element(Set, Item, Others)
    ;   \+ ord_memberchk(Item, Others), ord_add_element(Others, Item, Set)
    ).

%! ord_union(+Set, +Other, -Union) Union has the elements of either ordered set.
ord_union(Set, Other, Union) :- combine_sets(Set, Other, keep, keep, keep, Union).

%! ord_union(+Set, +Other, -Union, -New) Like ord_union/3, and New has the elements that only Other has.
ord_union(Set, Other, Union, New) :- ord_union(Set, Other, Union), ord_subtract(Other, Set, New).

%! ord_union(+Sets, -Union) Union has the elements of any of the ordered sets.
ord_union(Sets, Union) :- append(Sets, Items), sort(Items, Union).

%! ord_intersection(+Set, +Other, -Common) Common has the elements of both ordered sets.
ord_intersection(Set, Other, Common) :- combine_sets(Set, Other, drop, keep, drop, Common).

%! ord_intersection(+Set, +Other, -Common, -New) Like ord_intersection/3, and New has the elements that only Other has.
ord_intersection(Set, Other, Common, New) :- ord_intersection(Set, Other, Common), ord_subtract(Other, Set, New).

%! ord_intersection(+Sets, -Common) Common has the elements that all the ordered sets have.
ord_intersection([First|Sets], Common) :- intersect_each(Sets, First, Common).

intersect_each([], Common, Common).
intersect_each([Set|Sets], SoFar, Common) :- ord_intersection(SoFar, Set, Fewer), intersect_each(Sets, Fewer, Common).

%! ord_subtract(+Set, +Unwanted, -Kept) Kept has the elements of the ordered set that are not in Unwanted.
ord_subtract(Set, Unwanted, Kept) :- combine_sets(Set, Unwanted, keep, drop, drop, Kept).

%! ord_symdiff(+Set, +Other, -Difference) Difference has the elements that just one of the ordered sets has.
ord_symdiff(Set, Other, Difference) :- combine_sets(Set, Other, keep, drop, keep, Difference).

%! ord_subset(+Set, +Other) Every element of the ordered set is in Other.
ord_subset(Set, Other) :- ord_subtract(Set, Other, []).

%! ord_disjoint(+Set, +Other) The ordered sets have no element in common.
ord_disjoint(Set, Other) :- ord_intersection(Set, Other, []).

%! ord_intersect(+Set, +Other) The ordered sets have an element in common.
ord_intersect(Set, Other) :- \+ ord_disjoint(Set, Other).

% Walks two sets together. The three choices, keep or drop, are for elements of the left one only, of both, and of the
% right one only.
combine_sets([], Rights, _, _, RightOnly, Result) :- !, ( RightOnly == keep -> Result = Rights ; Result = [] ).
combine_sets(Lefts, [], LeftOnly, _, _, Result) :- !, ( LeftOnly == keep -> Result = Lefts ; Result = [] ).
combine_sets(Lefts, Rights, LeftOnly, Both, RightOnly, Result) :-
    Lefts = [Left|MoreLefts],
    Rights = [Right|MoreRights],
    compare(Order, Left, Right),
    (   Order == (<)
    ->  keep_or_drop(LeftOnly, Left, Result, More), combine_sets(MoreLefts, Rights, LeftOnly, Both, RightOnly, More)
    ;   Order == (=)
    ->  keep_or_drop(Both, Left, Result, More), combine_sets(MoreLefts, MoreRights, LeftOnly, Both, RightOnly, More)
    ;   keep_or_drop(RightOnly, Right, Result, More), combine_sets(Lefts, MoreRights, LeftOnly, Both, RightOnly, More)
    ).

keep_or_drop(keep, Item, [Item|Items], Items).
keep_or_drop(drop, _, Items, Items).
