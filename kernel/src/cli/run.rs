//! `prolog3 run`: a session whose user is the terminal.

use crate::memory::new_session;
use std::io::{self, BufRead, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use prolog3_engine::{Event, Host, Input, Interrupter, Mode, Outcome};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::json::Json;
use super::plain::Plain;
use super::stdout::{Format, Stdout};
use crate::bug;

/// The status that shells give to a command ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

/// How long output may stay in its buffer.
const FLUSH_PERIOD: Duration = Duration::from_millis(25);

#[derive(clap::Args)]
pub struct Options {
    /// Programs (.p3, .pl) or tables (.csv, .tsv)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A query or a command, in either syntax
    #[arg(short, long = "query", value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<String>,
    /// Stop each query after N answers [default: all answers]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,
    /// Print one JSON event a line
    #[arg(long)]
    json: bool,
}

pub fn run(options: &Options) -> ExitCode {
    let format: Box<dyn Format> = if options.json { Box::<Json>::default() } else { Box::<Plain>::default() };
    let mut terminal = match Terminal::new(format) {
        Ok(terminal) => terminal,
        Err(error) => return super::fail(&format!("cannot watch for Ctrl-C: {error}")),
    };
    let outcome = bug::catch(|| run_session(options, &mut terminal));
    terminal.stdout.flush();
    match outcome {
        Ok(Outcome::Done) => ExitCode::SUCCESS,
        // As with exit(3), only the low byte of a status survives.
        Ok(Outcome::Halted(status)) => ExitCode::from(status as u8),
        Ok(_) if terminal.interrupter.is_set() => ExitCode::from(INTERRUPTED),
        Ok(_) => ExitCode::FAILURE,
        Err(report) => super::fail(&report),
    }
}

fn run_session(options: &Options, terminal: &mut Terminal) -> Outcome {
    // The process is about to end, and freeing a large program clause by clause takes as long as querying it.
    let mut session = ManuallyDrop::new(new_session(Mode::Batch, terminal.interrupter.clone()));
    session.set_page_size(options.limit);
    let stops = |outcome: &Outcome| *outcome != Outcome::Done;
    (options.files.iter().map(|file| session.run_file(file, terminal)).find(stops))
        .or_else(|| options.queries.iter().map(|query| session.run_query(query, terminal)).find(stops))
        .unwrap_or(Outcome::Done)
}

struct Terminal {
    stdout: Stdout,
    interrupter: Interrupter,
    /// Set during a read of standard input, which no flag can end: Ctrl-C then exits at once.
    reading: Arc<AtomicBool>,
}

impl Terminal {
    /// Makes Ctrl-C an interrupt, and starts the thread that flushes output while the engine keeps this one busy.
    fn new(format: Box<dyn Format>) -> io::Result<Self> {
        let [pressed, insistent, reading] = <[Arc<AtomicBool>; 3]>::default();
        flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), reading.clone())?;
        flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), insistent.clone())?;
        flag::register(SIGINT, pressed.clone())?;
        let stdout = Stdout::new(format);
        let terminal = Self { stdout: stdout.clone(), interrupter: pressed.clone().into(), reading };
        thread::Builder::new().spawn(move || {
            loop {
                thread::sleep(FLUSH_PERIOD);
                // Should the run be stuck after Ctrl-C, say on a full pipe, the next one ends it.
                insistent.store(pressed.load(Ordering::Relaxed), Ordering::Relaxed);
                stdout.flush_unless_busy();
            }
        })?;
        Ok(terminal)
    }
}

impl Host for Terminal {
    fn emit(&mut self, event: Event) {
        self.stdout.print(&event);
    }

    fn read_line(&mut self, prompt: &str) -> Input {
        let stdin = io::stdin();
        self.stdout.flush();
        if stdin.is_terminal() {
            crate::to_stderr(prompt);
        }
        self.reading.store(true, Ordering::SeqCst);
        let input = if self.interrupter.is_set() { Input::Interrupted } else { next_line(&mut stdin.lock()) };
        self.reading.store(false, Ordering::SeqCst);
        input
    }
}

fn next_line(source: &mut impl BufRead) -> Input {
    let mut line = Vec::new();
    match source.read_until(b'\n', &mut line) {
        Ok(0) => Input::EndOfFile,
        Ok(_) => Input::Line(String::from_utf8_lossy(&line).lines().collect()),
        Err(_) => Input::Unavailable,
    }
}
