% The session carries these out when one is a whole directive or query. Here they get their help, and a clear refusal
% anywhere else.

%! consult(+File) Loads a program, like :load. It must be a whole directive or query, as must [File].
consult(File) :- cannot_load(consult(File)).

%! include(+File) Like consult/1.
include(File) :- cannot_load(include(File)).

cannot_load(Goal) :- permission_error(nest, loading_directive, Goal).

%! initialization(:Goal) As a directive, proves Goal once its cell or file is loaded.
initialization(Goal) :- once(Goal).

%! initialization(:Goal, +When) Like initialization/1. If When is main, the run halts after Goal.
initialization(Goal, _) :- once(Goal).
