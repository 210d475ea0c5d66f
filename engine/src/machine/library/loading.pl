% The session carries these out when one is a whole directive or query. Here they get their help, and a clear refusal
% anywhere else.

%! consult(+File) Loads a program, like :load. It must be a whole directive or query, as must [File].
consult(File) :- cannot_load(consult(File)).

%! ensure_loaded(+File) Like consult/1. For library(Name), like use_module/1.
ensure_loaded(Library) :- nonvar(Library), Library = library(_), !, use_module(Library).
ensure_loaded(File) :- cannot_load(ensure_loaded(File)).

%! include(+File) Like consult/1.
include(File) :- cannot_load(include(File)).

cannot_load(Goal) :- permission_error(nest, loading_directive, Goal).

%! initialization(:Goal) As a directive, proves Goal once its cell or file is loaded.
initialization(Goal) :- once(Goal).

%! initialization(:Goal, +When) Like initialization/1. If When is main, the run halts after Goal.
initialization(Goal, _) :- once(Goal).
