//! Programs that run away, and terms that are too deep, infinite or too large to print, through every predicate.
//!
//! Each must end in an answer, an error or an interrupt, on a small stack, and leave a session that works. Nothing here
//! is timed: what cannot be interrupted hangs. `PROLOG3_DEPTH=2000000` sets the size of the terms, sweeps every argument
//! where the default takes a sample, and with `--nocapture` prints each interrupt that took over 100 ms of CPU time.
//! `PROLOG3_ONLY=word` picks the terms whose recipe holds the word.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{env, thread};

use cpu_time::ProcessTime;
use prolog3_engine::{Error, ErrorKind, Event, Host, Interrupter, Mode, Session};

/// Recursion on a term of the default depth would overflow it.
const STACK_BYTES: usize = 384 << 10;
const DEFAULT_DEPTH: usize = 5000;
/// A prime, so that the sample falls on all kinds of term.
const SAMPLE_STRIDE: usize = 53;
const PROMPT: Duration = Duration::from_millis(100);

const PROGRAM: &str = "
    kept(yes).
    any. any(_). any(_, _). any(_, _, _). any(_, _, _, _). any(_, _, _, _, _).
    nest(0, _, Term, Term) :- !.
    nest(N, Layer, Inner, Term) :- layer(Layer, Inner, Outer), M is N - 1, nest(M, Layer, Outer, Term).
    layer(sum, X, X + 1).       layer(list, X, [1|X]).      layer(pairs, X, [k-_|X]).   layer(nested, X, [X]).
    layer(body, X, (X, true)).  layer(negation, X, \\+ X).   layer(quantified, X, k^X).  layer(qualified, X, m:X).
    layer(twice, X, X + X).     layer(both, X, (X, X)).     layer(lists, X, [X, X]).
";

/// Goals that bind `T`, given the depth `N`.
const MONSTERS: &[&str] = &[
    "nest(N, sum, 1, T)",
    "nest(N, list, [], T)",
    "nest(N, pairs, [], T)",
    "nest(N, nested, [], T)",
    "nest(N, body, true, T)",
    "nest(N, negation, true, T)",
    "layer(sum, T, T)",
    "layer(list, T, T)",
    "layer(nested, T, T)",
    "layer(body, T, T)",
    "layer(negation, T, T)",
    "layer(quantified, T, T)",
    "layer(qualified, T, T)",
    "nest(60, twice, _, T)",
    "nest(60, both, true, T)",
    "nest(60, lists, [], T)",
    "T is 10^15",
];

#[derive(Default)]
struct Results {
    answers: Vec<String>,
    errors: Vec<Error>,
}

impl Host for Results {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) => self.answers.push(answer.text),
            Event::Error(error) => self.errors.push(error),
            _ => {}
        }
    }
}

struct Subject {
    session: Session,
    interrupter: Interrupter,
}

impl Subject {
    fn new(mebibytes: usize, program: &str) -> Self {
        let interrupter = Interrupter::default();
        let mut subject = Self { session: Session::new(Mode::Notebook, interrupter.clone()), interrupter };
        let errors = subject.run(&format!(":memory {mebibytes}M\n{PROGRAM}")).errors;
        assert_eq!([errors, subject.run(program).errors].concat(), [], "{program}");
        subject
    }

    fn run(&mut self, cell: &str) -> Results {
        let mut results = Results::default();
        self.session.run_cell(cell, None, &mut results);
        results
    }

    fn answers(&mut self, cell: &str) -> Vec<String> {
        let Results { answers, errors } = self.run(cell);
        assert_eq!(errors, [], "{cell:.100}");
        answers
    }

    fn refusal(&mut self, cell: &str) -> String {
        let error = self.run(cell).errors.pop().unwrap_or_else(|| panic!("{cell:.100} is not refused"));
        self.check_program();
        error.text
    }

    /// Interrupts the cell if it runs for longer than `patience`.
    fn run_for(&mut self, patience: Duration, cell: &str) -> Results {
        let ((done, finished), interrupter) = (mpsc::channel::<()>(), self.interrupter.clone());
        let results = thread::scope(|scope| {
            scope.spawn(move || {
                if finished.recv_timeout(patience) == Err(RecvTimeoutError::Timeout) {
                    let start = ProcessTime::now();
                    interrupter.interrupt();
                    while finished.recv_timeout(PROMPT * 100) == Err(RecvTimeoutError::Timeout) {
                        eprintln!("still running: {cell:.200}");
                    }
                    if start.elapsed() > PROMPT {
                        eprintln!("{:.0?} to interrupt {cell:.200}", start.elapsed());
                    }
                }
            });
            let _done = done;
            self.run(cell)
        });
        self.interrupter.clear();
        results
    }

    fn check_program(&mut self) {
        assert_eq!(self.answers("?- kept(X)."), ["X = yes"]);
    }
}

fn chosen_depth() -> Option<usize> {
    env::var("PROLOG3_DEPTH").ok().map(|depth| depth.parse().expect("PROLOG3_DEPTH is a number"))
}

/// One at a time, because the process has one table of symbols, whose growth counts against every running query.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    thread::Builder::new().stack_size(STACK_BYTES).spawn(test).unwrap().join().unwrap();
}

/// A value that gets a predicate past the checks of this parameter.
fn plausible(parameter: &str) -> &'static str {
    match parameter.split_at(1) {
        (":", _) => "any",
        ("-" | "?", _) | (_, "File") => "_",
        (_, "Stream") => "user_output",
        (_, "Options" | "Parameters") => "[]",
        (_, "Format") => "'~w'",
        (_, "Assoc") => "t",
        (_, "Sink" | "Output") => "atom(_)",
        (_, "Count" | "Position" | "Low" | "High" | "X" | "Y" | "Expression" | "Base" | "Code" | "Start") => "1",
        (_, name) if name.ends_with('s') || ["List", "Set", "Other"].contains(&name) => "[1]",
        _ => "k",
    }
}

/// For each predicate of the reference page, a call with `T` in each place, and one with `T` and `U` in all.
fn calls() -> Vec<String> {
    let rows = include_str!("../../docs/predicates.md").lines();
    let heads = rows.filter_map(|row| row.strip_prefix("| `")?.split_once(")` |")?.0.split_once('('));
    let mut calls = Vec::new();
    for (name, parameters) in heads {
        let (name, parameters) = (name.replace('\\', "\\\\"), Vec::from_iter(parameters.split(", ")));
        for place in 0..parameters.len() + usize::from(parameters.len() > 1) {
            let argument = |(position, parameter): (usize, &&str)| match position {
                _ if place == parameters.len() => ["T", "U"][position % 2],
                _ if place == position => "T",
                _ => plausible(parameter),
            };
            let arguments = Vec::from_iter(parameters.iter().enumerate().map(argument));
            calls.push(format!("'{name}'({})", arguments.join(", ")));
        }
    }
    calls
}

#[test]
fn every_predicate_survives_every_monster() {
    on_small_stack(|| {
        let (depth, stride) = chosen_depth().map_or((DEFAULT_DEPTH, SAMPLE_STRIDE), |depth| (depth, 1));
        let (calls, patience) = (calls(), Duration::from_micros(depth as u64 / 4 + 10_000));
        assert!(calls.len() > 1000);
        // Some calls write files.
        let folder = tempfile::tempdir().unwrap();
        env::set_current_dir(&folder).unwrap();
        let only = env::var("PROLOG3_ONLY").unwrap_or_default();
        for (turn, monster) in MONSTERS.iter().enumerate().filter(|(_, monster)| monster.contains(&only)) {
            let mut subject = Subject::new(4 + depth / 4000, &format!("monster(T) :- N = {depth}, {monster}."));
            subject.answers("?- monster(_T), nb_setval(t, _T).");
            for call in calls.iter().skip(turn % stride).step_by(stride) {
                let twin = if call.contains('U') { "nb_getval(t, U)" } else { "true" };
                let cell = format!("?- \\+ \\+ (nb_getval(t, T), {twin}, {call}), !. % {monster}");
                let errors = subject.run_for(patience, &cell).errors;
                assert!(errors.iter().all(|error| error.kind != ErrorKind::Syntax), "{cell}: {errors:?}");
                if call.contains("cleanup") {
                    // The next query runs a cleanup that an interrupt left, which may be endless too.
                    subject.run_for(patience, "?- any.");
                }
                subject.check_program();
            }
        }
        env::set_current_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
    });
}

#[test]
fn a_runaway_query_ends_at_the_budget_and_gives_it_back() {
    let runaways = [
        ("p :- p, p.", "?- p."),
        ("p :- p. p.", "?- p."),
        ("p(X) :- p(f(X)).", "?- p(a)."),
        ("p(X) :- {Y > X}, p(Y), any(X).", "?- p(_)."),
        ("p(X) :- dif(X, Y), p(Y), any(X).", "?- p(_)."),
        ("p :- findall(x, p, _).", "?- p."),
        ("p :- with_output_to(atom(_), p).", "?- p."),
        ("p(L) :- call_cleanup(p(L), any(L)).", "?- numlist(1, 1000, L), p(L)."),
        ("p(A) :- atom_concat(A, A, B), p(B).", "?- p(ab)."),
        ("Twice(x) -> Twice(x.x);", "Twice(<1>)?"),
        (":strategy queue\np :- p, p.", "?- p."),
        (":strategy indexed-stack 2\np :- p, p.", "?- p."),
        (":strategy goal-tree 2\np :- p, p.", "?- p."),
        (":search deepening\np :- p, p, p, p, p, p, p, p.", "?- p."),
        ("", "?- format(atom(A), '~*c', [100000, 97]), between(1, 20, N), atom_concat(A, N, _), fail."),
        ("", "{|x| = 1000000000000}?"),
        ("", "?- findall(X, repeat, _)."),
        ("", "?- distinct(X, between(1, inf, X)), fail."),
        ("", "?- nest(60, twice, a, T), write(T)."),
    ];
    on_small_stack(move || {
        for (program, query) in runaways {
            let mut subject = Subject::new(1, program);
            assert!(subject.refusal(query).starts_with("The memory budget of 1 MiB is spent"), "{program} {query}");
            assert_eq!(subject.answers("?- functor(_T, f, 90000), arg(1, _T, a)."), ["true"], "{program} {query}");
        }
    });
}

#[test]
fn whatever_outlives_backtracking_counts_against_the_budget() {
    on_small_stack(|| {
        for keep in ["assertz(f(L))", "assign(Name, L)", "nb_setval(Name, L)", "recordz(k, L)"] {
            let query = format!("?- numlist(1, 1000, L), between(1, 200, N), atom_concat(x, N, Name), {keep}, fail.");
            assert!(Subject::new(1, "").refusal(&query).contains("resource_error(memory)"), "{keep}");
        }
        let query =
            "?- between(1, 20, N), between(1, 1000, Arity), atom_concat(x, N, Name), dynamic(Name/Arity), fail.";
        assert!(Subject::new(1, "").refusal(query).contains("resource_error(memory)"));
    });
}

#[test]
fn open_searches_and_copies_of_long_numbers_count_too() {
    let program = "often(0, _) :- !.\noften(N, Goal) :- copy_term(Goal, Copy), Copy, M is N - 1, often(M, Goal).
        bounds([], _).\nbounds([X|Xs], Least) :- {X >= Least}, bounds(Xs, Least).";
    let queries = [
        "?- forall(between(1, 1000, N), recordz(k, N)), often(200, recorded(k, _)).",
        "?- forall(between(1, 500, N), dynamic(f/N)), often(200, current_predicate(_)).",
        "?- _X is 1 << 100000, length(_L, 200), bounds(_L, _X).",
        "?- _X is 1 << 100000, length(L, 200), maplist(=(_X), L).",
    ];
    on_small_stack(move || {
        for query in queries {
            assert!(Subject::new(1, program).refusal(query).contains("resource_error(memory)"), "{query}");
        }
    });
}

#[test]
fn files_that_are_left_open_do_not_use_up_the_process_s_descriptors() {
    on_small_stack(|| {
        let (folder, mut subject) = (tempfile::tempdir().unwrap(), Subject::new(64, ""));
        let file = format!("{:?}", folder.path().join("log")).replace('"', "'");
        assert!(subject.refusal(&format!("?- repeat, open({file}, write, _), fail.")).contains("open_files"));
        assert_eq!(subject.answers(&format!("?- open({file}, read, _S), get_char(_S, C).")), ["C = end_of_file"]);
    });
}

#[test]
fn an_endless_query_can_be_interrupted() {
    let endless = [
        ("p :- p.", "?- p."),
        ("p :- catch(p, _, p).", "?- p."),
        (":search breadth\np :- p. p :- p.", "?- p."),
        ("", "?- repeat, write(x), fail."),
        ("", "?- length(_, _), fail."),
        ("", "enum(x) fail?"),
        ("", "?- nest(60, twice, 1, T), _ is T."),
        ("", "?- nest(60, both, true, T), call(T)."),
    ];
    on_small_stack(move || {
        for (program, query) in endless {
            let mut subject = Subject::new(1024, program);
            let errors = subject.run_for(Duration::from_millis(20), query).errors;
            subject.check_program();
            assert_eq!(Vec::from_iter(errors.iter().map(|it| it.kind)), [ErrorKind::Interrupted], "{program} {query}");
        }
    });
}

#[test]
fn the_cleanup_of_an_abandoned_query_runs_without_harming_the_next() {
    on_small_stack(|| {
        for settings in ["", ":strategy queue"] {
            let mut subject = Subject::new(64, &format!("{settings}\n:- dynamic(cleaned/0)."));
            subject.answers(":limit 1\n?- call_cleanup(member(X, [1, 2]), (assertz(cleaned), throw(late))).");
            assert_eq!(subject.answers("?- kept(X)."), ["X = yes"]);
            assert_eq!(subject.answers("?- cleaned."), ["true"]);
        }
    });
}

#[test]
fn numbers_are_bounded_in_constraints_too() {
    let program = "Square(x) -> Square(x*x);\nScale(k, x) -> Scale(k, y), {y = k*x};";
    let queries = [
        "?- _ is 7^(10^12).",
        "?- {_ = 7^1000000000000}.",
        "?- X is 1 << 4194000, 'Square'(X).",
        "?- K is 1 << 400000, 'Scale'(K, _).",
        "?- K is 1 << 2000000, {_ = (K + 1) / K}.",
    ];
    on_small_stack(move || {
        let mut subject = Subject::new(64, program);
        for query in queries {
            assert!(subject.refusal(query).starts_with("A number is too large"), "{query}");
        }
        let recovers = "?- _K is 1 << 400000, {_X > 0}, catch('Scale'(_K, _X), error(E, _), {_X = 2 * Y, Y = 1}).";
        assert_eq!(subject.answers(recovers), ["E = resource_error(number_size), Y = 1"]);
    });
}

#[test]
fn deeply_nested_text_is_read_and_solved() {
    on_small_stack(|| {
        let depth = chosen_depth().unwrap_or(DEFAULT_DEPTH) / 2 * 2;
        let nested = |open: &str, inner: &str, close: &str| open.repeat(depth) + inner + &close.repeat(depth);
        let cells = [
            (format!("?- X = {}.", nested("(", "a", ")")), "X = a".to_owned()),
            (format!("?- X = {}.", nested("[", "a", "]")), format!("X = {}", nested("[", "a", "]"))),
            (format!("?- X is {}.", nested("1+(", "0", ")")), format!("X = {depth}")),
            (format!("p :- {}. ?- p.", nested("(true, ", "true", ")")), "true".to_owned()),
            (format!("{{x = {}}}?", nested("<", "1", ">")), format!("{{x = {}}}", nested("<", "1", ">"))),
            (format!("{{x = {}, y = 3}}?", nested("y-(", "y", ")")), "{x = 3, y = 3}".to_owned()),
            (format!("{{|{}| = n}}?", nested("(", "<1>", ".<>)")), "{n = 1}".to_owned()),
            (format!("{{{}}}?", nested("a&(", "a", ")")), "{a = 1'}".to_owned()),
            (format!("{{{}}}?", nested("(", "a", "&a)")), "{a = 1'}".to_owned()),
        ];
        for (cell, answer) in cells {
            assert!(Subject::new(64 + depth / 500, "").answers(&cell) == [answer], "{cell:.40}");
        }
        let cell = format!("{{|{}<1>{}| = n}}?", "(".repeat(300), ".<1>)".repeat(300));
        assert_eq!(Subject::new(64, "").answers(&cell), ["{n = 301}"]);
        let cell = format!("{{x = {}1{}}}?", "3*".repeat(DEFAULT_DEPTH), "/3".repeat(DEFAULT_DEPTH));
        assert_eq!(Subject::new(64, "").answers(&cell), ["{x = 1}"]);
    });
}

#[test]
fn a_program_cannot_reach_the_machine_s_own_predicates() {
    on_small_stack(|| {
        for settings in ["", ":strategy queue"] {
            let mut subject = Subject::new(64, &format!("{settings}\np :- '$close_bag'(a, _, _)."));
            for query in ["?- '$body'(!, 0).", "?- '$both'(!, fail, 0).", "?- call('$body', !, a).", "?- p."] {
                assert!(subject.refusal(query).contains("existence_error"), "{settings} {query}");
            }
        }
    });
}

#[test]
fn setarg_cannot_cut_short_a_list_that_knows_its_length() {
    let query =
        "?- _A = [y, b, c, d, e], 'Rest'(_A, _), _A = [_|_B], _B = [_|_C], _X = f(_T), _L = [q, z, a|_T], _T = _C,
        'Rest'(_L, _K), setarg(1, _X, 1000000000), _K = [_|_J], msort(_J, Sorted).";
    on_small_stack(move || assert_eq!(Subject::new(64, "Rest(<x>.l, l) ->;").answers(query), ["Sorted = [a,c,d,e]"]));
}

#[test]
fn a_running_call_keeps_the_code_of_clauses_that_are_retracted() {
    let program = "p(1). p(2). p(3).
        churn :- between(1, 5000, N), assertz((q(N) :- any, any)), q(N), retract((q(N) :- _)), fail.
        churn.";
    on_small_stack(move || {
        let query = "?- p(X), ( X == 1 -> dynamic(p/1), retractall(p(_)), churn ; true ).";
        assert_eq!(Subject::new(64, program).answers(query), ["X = 1", "X = 2", "X = 3"]);
    });
}
