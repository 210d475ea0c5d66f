%! random(-Float) Float is a random number between 0 and 1.
random(Float) :- Float is random_float.

%! random(+Low, +High, -Number) Number is at least Low and below High, at random: an integer if both are.
random(Low, High, Number) :-
    (   integer(Low), integer(High)
    ->  Last is High - 1, random_between(Low, Last, Number)
    ;   Number is Low + (High - Low) * random_float
    ).

%! random_between(+Low, +High, -Integer) Integer is one from Low to High, at random.
random_between(Low, High, Integer) :-
    must_be(integer, Low), must_be(integer, High), Low =< High,
    Integer is Low + random(High - Low + 1).

%! random_member(-Item, +List) Item is an element of List, at random.
random_member(Item, List) :- random_position(List, Position), nth1(Position, List, Item).

%! random_select(?Item, ?List, ?Others) Takes Item out of List at a random place, or puts it into Others at one.
random_select(Item, List, Others) :-
    ( is_list(List) -> random_position(List, Position) ; random_position([Item|Others], Position) ),
    nth1(Position, List, Item, Others).

random_position(List, Position) :- must_be(list, List), length(List, Length), random_between(1, Length, Position).

%! random_permutation(?List, ?Shuffled) Shuffled has the elements of List in a random order.
random_permutation(List, Shuffled) :- \+ is_list(List), is_list(Shuffled), !, random_permutation(Shuffled, List).
random_permutation(List, Shuffled) :-
    must_be(list, List),
    map_list_to_pairs('$random_key', List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

'$random_key'(_, Key) :- Key is random(1 << 56).

%! randseq(+Count, +High, -Integers) Integers lists Count different integers from 1 to High, in a random order.
randseq(Count, High, Integers) :- randset(Count, High, Set), random_permutation(Set, Integers).

%! randset(+Count, +High, -Set) Set is an ordered set of Count integers from 1 to High, at random.
randset(Count, High, Set) :-
    must_be(nonneg, Count), Count =< High,
    First is High - Count + 1,
    draw_integers(First, High, t, Drawn),
    assoc_to_keys(Drawn, Set).

% Floyd's method: a draw that was made before gives way to the bound, which cannot have been.
draw_integers(Bound, High, Drawn, All) :-
    (   Bound > High
    ->  All = Drawn
    ;   random_between(1, Bound, Draw),
        ( get_assoc(Draw, Drawn, _) -> New = Bound ; New = Draw ),
        put_assoc(New, Drawn, true, More),
        Next is Bound + 1,
        draw_integers(Next, High, More, All)
    ).

%! maybe Succeeds half of the time.
maybe :- maybe(0.5).

%! maybe(+Probability) Succeeds with this probability.
maybe(Probability) :- random_float < Probability.
