% A heap is heap(Tree, Size), where the tree is nil or a pairing heap t(Key, Priority, Trees).

%! empty_heap(?Heap) Heap is the priority queue without entries.
empty_heap(heap(nil, 0)).

%! singleton_heap(?Heap, ?Priority, ?Key) Heap has just this entry.
singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

%! heap_size(+Heap, -Size) Heap has Size entries.
heap_size(heap(_, Size), Size).

%! add_to_heap(+Heap, +Priority, ?Key, -Larger) Larger is Heap with one more entry.
add_to_heap(Heap, Priority, Key, Larger) :- singleton_heap(Single, Priority, Key), merge_heaps(Heap, Single, Larger).

%! merge_heaps(+Heap, +Other, -Merged) Merged has the entries of both heaps.
merge_heaps(heap(Left, LeftSize), heap(Right, RightSize), heap(Tree, Size)) :-
    Size is LeftSize + RightSize,
    link_trees(Left, Right, Tree).

%! min_of_heap(+Heap, ?Priority, ?Key) This entry has the least priority in the standard order.
min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

%! get_from_heap(+Heap, ?Priority, ?Key, -Smaller) This entry has the least priority, and Smaller is Heap without it.
get_from_heap(heap(t(Key, Priority, Trees), Size), Priority, Key, heap(Tree, Fewer)) :-
    Fewer is Size - 1,
    link_in_pairs(Trees, Tree).

%! list_to_heap(+Pairs, -Heap) Heap has an entry for each pair Priority-Key.
list_to_heap(Pairs, Heap) :- must_be(list, Pairs), empty_heap(Empty), foldl('$add_pair_to_heap', Pairs, Empty, Heap).

'$add_pair_to_heap'(Priority-Key, Heap, Larger) :- add_to_heap(Heap, Priority, Key, Larger).

%! heap_to_list(+Heap, -Pairs) Pairs has Priority-Key for each entry, by ascending priority.
heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Smaller)
    ->  Pairs = [Priority-Key|More], heap_to_list(Smaller, More)
    ;   Pairs = []
    ).

link_trees(nil, Right, Tree) :- !, Tree = Right.
link_trees(Left, nil, Tree) :- !, Tree = Left.
link_trees(Left, Right, Tree) :-
    Left = t(LeftKey, LeftPriority, LeftTrees),
    Right = t(RightKey, RightPriority, RightTrees),
    (   LeftPriority @< RightPriority
    ->  Tree = t(LeftKey, LeftPriority, [Right|LeftTrees])
    ;   Tree = t(RightKey, RightPriority, [Left|RightTrees])
    ).

link_in_pairs([], nil).
link_in_pairs([First|Trees], Tree) :-
    (   Trees = [Second|Others]
    ->  link_trees(First, Second, Pair), link_in_pairs(Others, Rest), link_trees(Pair, Rest, Tree)
    ;   Tree = First
    ).
