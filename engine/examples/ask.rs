//! Loads a program and prints the answers of a query.
//!
//!     cargo run --example ask -- tests/bench/plain/nrev.pl 'nrev([a, b, c], Reversed)'

use std::path::Path;
use std::process::ExitCode;

use prolog3_engine::{Event, Host, Interrupter, Mode, Outcome, Session};

struct Printer;

impl Host for Printer {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) => println!("{}", answer.text),
            Event::Output(text) => print!("{text}"),
            Event::Error(error) => eprintln!("{}", error.text),
            _ => {}
        }
    }
}

fn main() -> ExitCode {
    let [_, file, query] = &std::env::args().collect::<Vec<_>>()[..] else {
        eprintln!("usage: ask FILE QUERY");
        return ExitCode::from(2);
    };
    let mut session = Session::new(Mode::Batch, Interrupter::default());
    let done = session.run_file(Path::new(file), &mut Printer) == Outcome::Done
        && session.run_query(query, &mut Printer) == Outcome::Done;
    if done { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
