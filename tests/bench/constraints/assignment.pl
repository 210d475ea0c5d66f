% The cheapest assignment of 18 workers to 18 jobs, as a linear program of 324 variables.
:- use_module(library(clpq)).
shares(N, Row) :- length(Row, N), maplist(share, Row), whole(Row).
share(X) :- {X >= 0}.
whole(Shares) :- foldl(add, Shares, 0, Sum), {Sum = 1}.
add(X, Sum, Sum + X).
job_is_done(Rows, Job) :- maplist(nth1(Job), Rows, Column), whole(Column).
priced(X, Seed-Cost, Next-(Cost + Price * X)) :- Next is (Seed * 1103 + 377) mod 9973, Price is Next mod 90 + 10.
main :- N = 18, length(Rows, N), maplist(shares(N), Rows), numlist(1, N, Jobs), maplist(job_is_done(Rows), Jobs),
    append(Rows, All), foldl(priced, All, 7-0, _-Cost), inf(Cost, Least), print(Least), nl.
