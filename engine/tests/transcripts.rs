//! Runs the transcripts in `tests/transcripts`: programs, queries, and what must be printed.
//!
//! `=== title` starts a session, and the lines after it are its first cell. `+++` starts another cell, and `+++ id` one
//! with that id. `>>> query` runs a query or command. What a cell or query prints follows it, each line behind `  | `:
//! program output behind a further `> `, `no` for no answer, `...` where more answers may follow. Which predicates a
//! cell defined is printed only for cells with an id. Lines that start with `##` are remarks.
//!
//! Each session runs twice: on the compiled machine, and on the explicit resolvent, which must print the same.
//!
//! `PROLOG3_ONLY=word` picks the sessions whose file name or title holds the word. `PROLOG3_BLESS=1` rewrites what
//! they print; read the diff before you keep it.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use prolog3_engine::{Event, Host, Interrupter, Mode, Session, View};

const PRINTED: &str = "  |";

#[derive(Default)]
struct Printer {
    lines: Vec<String>,
    output: String,
    shows_definitions: bool,
}

impl Printer {
    fn flush_output(&mut self) {
        self.lines.extend(std::mem::take(&mut self.output).lines().map(|line| format!("> {line}")));
    }
}

impl Host for Printer {
    fn emit(&mut self, event: Event) {
        let text = match event {
            Event::Output(text) | Event::ErrorOutput(text) => return self.output.push_str(&text),
            Event::Answer(answer) if answer.is_conditional() => format!("{}  % conditional", answer.text),
            Event::Answer(answer) => answer.text,
            Event::Definitions(text) if self.shows_definitions => text,
            Event::Note(text) => format!("note: {text}"),
            Event::Warning(text) => {
                format!("warning: {}", text.trim_start_matches("warning: ").lines().next().unwrap())
            }
            Event::Error(error) => format!("error: {}", error.text),
            Event::End(end) if end.steps.is_some() => format!("{} answers, {} steps", end.answers, end.steps.unwrap()),
            Event::End(end) if end.answers == 0 => "no".to_owned(),
            Event::End(end) if !end.exhausted => "...".to_owned(),
            Event::View(View::Text { text, .. }) => text,
            Event::View(View::Comparison(comparison)) => comparison.to_string(),
            _ => return,
        };
        self.flush_output();
        self.lines.extend(text.lines().map(str::to_owned));
    }
}

/// Splits a text before each line that starts with one of the marks.
fn split_before<'a>(text: &'a str, marks: &[&str]) -> Vec<&'a str> {
    let line_starts = text.match_indices('\n').map(|(newline, _)| newline + 1);
    let mut cuts: Vec<usize> =
        line_starts.filter(|&start| marks.iter().any(|mark| text[start..].starts_with(mark))).collect();
    cuts.insert(0, 0);
    cuts.push(text.len());
    cuts.windows(2).map(|cut| &text[cut[0]..cut[1]]).collect()
}

/// The transcript of one session, with what is printed now in place of what it says.
fn replay(transcript: &str, bypasses_machine: bool) -> String {
    let (mut session, mut replayed) = (Session::new(Mode::Notebook, Interrupter::default()), String::new());
    if bypasses_machine {
        session.bypass_machine();
    }
    for block in split_before(transcript, &["+++", ">>> "]) {
        let lines: Vec<&str> = block.lines().filter(|line| !line.starts_with(PRINTED)).collect();
        let input_end = lines.iter().rposition(|line| !line.is_empty() && !line.starts_with("##")).unwrap() + 1;
        let rest = lines[1..input_end].iter().filter(|line| !line.starts_with("##"));
        let text = rest.fold(String::new(), |text, line| text + line + "\n");
        let id = lines[0].strip_prefix("+++ ");
        let mut printer = Printer { shows_definitions: id.is_some(), ..Printer::default() };
        match lines[0].strip_prefix(">>> ") {
            Some(query) => session.run_query(&format!("{query}\n{text}"), &mut printer),
            None => session.run_cell(&text, id, &mut printer),
        };
        printer.flush_output();
        let printed: Vec<String> =
            printer.lines.iter().map(|line| format!("{PRINTED} {line}").trim_end().to_owned()).collect();
        for line in lines[..input_end]
            .iter()
            .copied()
            .chain(printed.iter().map(String::as_str))
            .chain(lines[input_end..].iter().copied())
        {
            writeln!(replayed, "{line}").unwrap();
        }
    }
    replayed
}

/// The first block of a session that came out otherwise.
fn difference(expected: &str, found: &str) -> Option<String> {
    let blocks = |text| split_before(text, &["+++", ">>> "]);
    let (wanted, got) = blocks(expected).into_iter().zip(blocks(found)).find(|(wanted, got)| wanted != got)?;
    Some(format!("{}\n--- expected\n{wanted}--- found\n{got}", expected.lines().next().unwrap()))
}

#[test]
fn transcripts_print_what_they_say() {
    let (only, bless) = (env::var("PROLOG3_ONLY").unwrap_or_default(), env::var_os("PROLOG3_BLESS").is_some());
    let (mut sessions, mut faults) = (0, Vec::new());
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/transcripts")).unwrap() {
        let path = file.unwrap().path();
        let (name, text) = (path.file_name().unwrap().to_string_lossy(), fs::read_to_string(&path).unwrap());
        let mut replayed = String::new();
        for transcript in split_before(&text, &["=== "]) {
            let title = transcript.lines().next().unwrap_or_default();
            if !title.starts_with("=== ") || !(name.contains(&only) || title.contains(&only)) {
                replayed += transcript;
                continue;
            }
            sessions += 1;
            let found = replay(transcript, false);
            faults.extend(difference(transcript, &found).map(|fault| format!("{name}: {fault}")));
            let explicit = difference(&found, &replay(transcript, true));
            faults.extend(explicit.map(|fault| format!("{name}, on the explicit resolvent: {fault}")));
            replayed += &found;
        }
        if bless && replayed != text {
            fs::write(&path, replayed).unwrap();
        }
    }
    assert!(sessions > 0, "no transcript was run");
    assert!(bless || faults.is_empty(), "{} of {sessions} sessions differ:\n\n{}", faults.len(), faults.join("\n"));
}
