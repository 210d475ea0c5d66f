% What programs for SWI-Prolog say to their system.

%! use_module(+Library) Declares the operators of a built-in library, whose predicates are always there. For another it warns.
use_module(Libraries) :- is_list(Libraries), !, \+ ( member(One, Libraries), \+ use_module(One) ).
use_module(Library) :-
    must_be(ground, Library),
    (   Library = library(Name), built_in_library(Name)
    ->  format(atom(Text), '~w', [Name]), '$declare_library'(Text)
    ;   Library == library(clpfd)
    ->  warn('There is no library(clpfd). State constraints in {} as library(clpq) does, and search with enum/1.', [])
    ;   Library == library(clpr)
    ->  warn('library(clpr) is taken as library(clpq): constraints are solved exactly, and give fractions.', [])
    ;   Library = library(_)
    ->  warn('There is no ~q; its predicates stay unknown.', [Library])
    ;   warn('~q was not loaded: only a directive of its own loads a file.', [Library])
    ).

%! use_module(+Library, +Imports) Like use_module/1.
use_module(Library, _) :- use_module(Library).

%! ensure_loaded(+Library) Like use_module/1. As a directive it also loads a file.
ensure_loaded(Library) :- use_module(Library).

%! exists_source(+Source) Source is a built-in library, or names a file with or without its extension pl.
exists_source(library(Name)) :- !, built_in_library(Name).
exists_source(File) :- ( exists_file(File) -> true ; atom_concat(File, '.pl', Full), exists_file(Full) ).

built_in_library(Name) :-
    memberchk(Name, [
        aggregate, apply, apply_macros, assoc, between, clpb, clpq, clp/clpb, clp/clpq, dcg/basics, debug, dif, error,
        gensym, heaps, listing, lists, main, occurs, ordsets, pairs, pio, plunit, random, readutil,
        solution_sequences, sort, statistics, tabling, when, writef, yall
    ]).

%! module(+Name, +Exports) Declares the operators among Exports. There is one name space, so that is all it does.
module(_, Exports) :-
    must_be(list, Exports), \+ ( member(op(Priority, Type, Name), Exports), \+ op(Priority, Type, Name) ).

%! meta_predicate(+Heads) Does nothing, as there is one name space.
meta_predicate(_).

%! style_check(+Checks) Does nothing.
style_check(_).

%! garbage_collect Does nothing: memory is collected whenever that is due.
garbage_collect.

%! set_prolog_stack(+Stack, +Setting) Does nothing: :memory sets the one budget.
set_prolog_stack(_, _).

%! encoding(+Name) Does nothing: the encoding of a file is recognised.
encoding(_).

%! main Proves the program's main/1, with no arguments from the command line.
main :- ( current_predicate(main/1) -> Goal = main([]), call(Goal) ; existence_error(procedure, main/0) ).

%! set_stream(+Stream, +Property) Accepts the properties that change nothing here: buffer, tty and the encoding utf8.
set_stream(_, Property) :-
    must_be(ground, Property),
    ( memberchk(Property, [buffer(_), tty(_), encoding(utf8)]) -> true ; domain_error(stream_property, Property) ).

%! trace Points to the commands that trace a query.
trace :- warn('To trace a query, write :ports or :trace before it.', []).

%! notrace Does nothing.
notrace.

%! print_message(+Kind, +Message) Shows a term, or the text of a format/2 term: as a warning if Kind is error or warning.
print_message(silent, _) :- !.
print_message(Kind, Message) :-
    ( nonvar(Message), Message = format(Format, Arguments) -> true ; Format = '~q', Arguments = [Message] ),
    ( memberchk(Kind, [error, warning]) -> warn(Format, Arguments) ; remark(Format, Arguments) ).

%! debug(+Topic) Has debug/3 show the messages of Topic.
debug(Topic) :- debug_topics(Topics), nb_setval('$debug_topics', [Topic|Topics]).

%! nodebug(+Topic) Has debug/3 hide the messages of Topic.
nodebug(Topic) :- debug_topics(Topics), delete(Topics, Topic, Others), nb_setval('$debug_topics', Others).

%! debug(+Topic, +Format, +Arguments) Shows a message if debug/1 has asked for Topic.
debug(Topic, Format, Arguments) :-
    debug_topics(Topics), ( \+ memberchk(Topic, Topics) -> true ; remark(Format, Arguments) ).

debug_topics(Topics) :- ( nb_current('$debug_topics', Known) -> Topics = Known ; Topics = [] ).

warn(Format, Arguments) :- format(string(Text), Format, Arguments), '$warn'(Text).

remark(Format, Arguments) :- format(string(Text), Format, Arguments), format(user_error, '% ~s~n', [Text]).
