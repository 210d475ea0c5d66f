%!! bagof(?Template, :Goal, -List) List holds Template for each solution of Goal, for each value of the other variables that no Variable^Goal hides. It fails if there is none.
bagof(Template, Quantified, List) :-
    '$free_variables'(Template, Quantified, List, Goal, Witness),
    bag_by_witness(Witness, Template, Goal, List).

%!! setof(?Template, :Goal, -Set) Like bagof/3, with the list sorted and without duplicates.
setof(Template, Quantified, Set) :-
    '$free_variables'(Template, Quantified, Set, Goal, Witness),
    bag_by_witness(Witness, Template, Goal, List),
    sort(List, Set).

bag_by_witness(Witness, Template, Goal, List) :-
    (   Witness == []
    ->  findall(Template, Goal, Items),
        Items = [_|_],
        List = Items
    ;   findall(Witness-Template, Goal, Pairs),
        '$group_by_witness'(Pairs, Groups),
        member(Witness-List, Groups)
    ).
