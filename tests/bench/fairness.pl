% Naive reverse with indices too large to fire, so that every strategy takes the same steps.

joined([], Back, Back).
joined([Item|Front], Back, [Item|Whole]) :- joined(Front, Back, Whole).

mirrored([], []).
mirrored([Item|Items], Mirror) :- mirrored(Items, Start)[1000000000], joined(Start, [Item], Mirror)[1000000000].

rounds(Length, Count) :- numlist(1, Length, Items), between(1, Count, _), mirrored(Items, _), fail.
rounds(_, _).
