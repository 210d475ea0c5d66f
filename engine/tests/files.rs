//! `:load` and `:save`.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use prolog3_engine::{Completeness, Event, Host, Interrupter, Mode, Session};

#[derive(Default)]
struct Lines(Vec<String>);

impl Host for Lines {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) => self.0.push(answer.text),
            Event::Error(error) => self.0.push(format!("error: {}", error.text)),
            Event::Warning(text) => self.0.push(format!("warning: {text}")),
            _ => {}
        }
    }
}

fn session() -> Session {
    Session::new(Mode::Notebook, Interrupter::default())
}

fn run(session: &mut Session, cell: &str) -> Vec<String> {
    let mut lines = Lines::default();
    session.run_cell(cell, None, &mut lines);
    lines.0
}

fn command(session: &mut Session, name: &str, path: &Path) -> Vec<String> {
    run(session, &format!(":{name} {}", path.display()))
}

const PROGRAM: [&str; 5] = [
    "Half(2x, x) ->;\nColour(red) ->; % a remark\n",
    ":- op(700, xfx, likes), op(200, xfy, ::).\n:- dynamic(stock/2), dynamic(empty/0).\nann likes tea::milk.\ngreeting --> [hello].",
    ":add\n'Colour'('light blue').",
    ":- set_prolog_flag(double_quotes, codes), op(0, xfy, ::).\nword(\"ab\").\n:- set_prolog_flag(double_quotes, atom).",
    ":- {X >= 1}, dif(Y, a), assertz(stock(X, Y)), T = f(T), assertz(stock(0, T)).",
];

fn check_program(session: &mut Session) {
    let queries: [(&str, &[&str]); 8] = [
        ("Half(3, h)?", &["{h = 3/2}"]),
        ("Colour(c)?", &["{c = red}", "{c = 'light blue'}"]),
        ("?- Who likes What.", &["Who = ann, What = ::(tea,milk)"]),
        ("?- phrase(greeting, L).", &["L = [hello]"]),
        ("?- word(W), X = \"ab\".", &["W = [97,98], X = ab"]),
        ("?- stock(0, T).", &["T = f(T)"]),
        ("?- stock(2, b), \\+ stock(2, a), \\+ empty.", &["true"]),
        ("?- assertz(stock(9, 9)).", &["true"]),
    ];
    for (query, answers) in queries {
        assert_eq!(run(session, query), answers, "{query}");
    }
}

#[test]
fn a_saved_program_loads_again() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut first, mut second) = (folder.path().join("my program.p3"), session(), session());
    for cell in PROGRAM {
        assert_eq!(run(&mut first, cell), [""; 0]);
    }
    assert_eq!(command(&mut first, "save", &path), [""; 0]);
    assert_eq!(command(&mut second, "load", &path), [""; 0], "{}", fs::read_to_string(&path).unwrap());
    check_program(&mut first);
    check_program(&mut second);
}

/// Every later release must open this file as it is.
#[test]
fn format_1_loads() {
    let mut session = session();
    assert_eq!(
        command(&mut session, "load", &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/saved/format-1.p3")),
        [""; 0]
    );
    check_program(&mut session);
}

#[test]
fn saving_overwrites_only_its_own_files() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("work.pl"), session());
    fs::write(&path, "mine(1).\n").unwrap();
    assert!(command(&mut session, "save", &path)[0].contains("it exists"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "mine(1).\n");
    fs::remove_file(&path).unwrap();
    for fact in ["first(1).", "second(2)."] {
        run(&mut session, fact);
        assert_eq!(command(&mut session, "save", &path), [""; 0]);
    }
    let edited = fs::read_to_string(&path).unwrap() + "by_hand(3).\n";
    assert!(edited.contains("second(2)."));
    fs::write(&path, &edited).unwrap();
    assert!(command(&mut session, "save", &path)[0].contains("it exists"));
    assert_eq!(fs::read_to_string(&path).unwrap(), edited);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_table_becomes_exact_facts_that_replace_its_earlier_ones() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("price.CSV"), session());
    fs::write(&path, b"item;euros\r\np\xE2t\xE9;2,50\r\n\r\ntea;0,1\r\n").unwrap();
    for _ in 0..2 {
        assert_eq!(command(&mut session, "load", &path), [""; 0]);
        assert_eq!(run(&mut session, "price(i, e)?"), ["{i = pâté, e = 5/2}", "{i = tea, e = 1/10}"]);
    }
}

#[test]
fn files_load_each_other_from_their_own_folder_and_only_once() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("outer.pl"), ":- ensure_loaded(inner).\nouter(X) :- inner(X).\n").unwrap();
    fs::write(folder.path().join("inner.pl"), ":- consult(outer).\ninner(1).\n").unwrap();
    let mut session = session();
    let loaded = command(&mut session, "load", &folder.path().join("outer"));
    assert!(loaded.len() == 1 && loaded[0].contains("being loaded already"), "{loaded:?}");
    assert_eq!(run(&mut session, "?- outer(X)."), ["X = 1"]);
}

#[test]
fn saving_again_keeps_the_file_s_permissions_and_the_flags() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut first, mut second) = (folder.path().join("work.pl"), session(), session());
    command(&mut first, "save", &path);
    fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
    run(&mut first, ":- set_prolog_flag(iso, true).");
    assert_eq!(command(&mut first, "save", &path), [""; 0]);
    assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o600);
    command(&mut second, "load", &path);
    assert_eq!(run(&mut second, "?- X is 4 / 2."), ["X = 2.0"]);
}

#[test]
fn a_markdown_fence_around_a_text_is_passed_over() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut session) = (folder.path().join("price.csv"), session());
    fs::write(&path, "```csv\r\nitem,euros\r\ntea,2\r\n```\r\n").unwrap();
    assert_eq!(command(&mut session, "load", &path), [""; 0]);
    assert_eq!(run(&mut session, "\n```prolog\n?- price(Item, Euros).\n```"), ["Item = tea, Euros = 2"]);
}

#[test]
fn a_cell_that_runs_counts_as_complete_however_it_was_pasted() {
    for cell in ["```prolog\nfact(a).\n```", "\u{feff}fact(a).", "% remark\rfact(a).", "fact(cafe\u{301})."] {
        assert_eq!(session().completeness(cell), Completeness::Complete, "{cell:?}");
        assert_eq!(run(&mut session(), cell), [""; 0]);
    }
}
