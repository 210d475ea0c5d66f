% The number of independent sets in a 7 by 7 grid, counted on a Boolean model.
:- use_module(library(clpb)).
row(N, Row) :- length(Row, N).
apart(X, Y) :- sat(~(X * Y)).
along([_]).
along([X,Y|Rest]) :- apart(X, Y), along([Y|Rest]).
down([Row]) :- along(Row).
down([Upper,Lower|Rows]) :- along(Upper), maplist(apart, Upper, Lower), down([Lower|Rows]).
main :- length(Rows, 7), maplist(row(7), Rows), down(Rows), append(Rows, Cells), sat_count(+[1|Cells], N), print(N), nl.
