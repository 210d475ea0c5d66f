%! pairs_keys_values(?Pairs, ?Keys, ?Values) Pairs has a term Key-Value for the elements at each position of the two lists.
pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- pairs_keys_values(Pairs, Keys, Values).

%! pairs_keys(?Pairs, ?Keys) Keys lists the key of each pair Key-Value.
pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

%! pairs_values(?Pairs, ?Values) Values lists the value of each pair Key-Value.
pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

%! group_pairs_by_key(+Pairs, -Groups) Groups has a pair Key-Values for each run of pairs with identical keys.
group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    values_of_run(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

values_of_run([Next-Value|Pairs], Key, Values, Rest) :-
    Next == Key, !, Values = [Value|More], values_of_run(Pairs, Key, More, Rest).
values_of_run(Rest, _, [], Rest).

%! transpose_pairs(+Pairs, -Flipped) Flipped has Value-Key for each Key-Value, sorted by its new keys.
transpose_pairs(Pairs, Flipped) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Unsorted, Values, Keys),
    keysort(Unsorted, Flipped).

%! map_list_to_pairs(:KeyOf, +List, -Pairs) Pairs has Key-Item for each element, with the key that KeyOf gives it.
map_list_to_pairs(KeyOf, List, Pairs) :- maplist(KeyOf, List, Keys), pairs_keys_values(Pairs, Keys, List).
