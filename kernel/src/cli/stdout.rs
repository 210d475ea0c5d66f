//! Buffered standard output that a second thread can flush.

use std::io::{self, BufWriter, Write};
use std::process;
use std::sync::{Arc, Mutex, PoisonError};

use prolog3_engine::Event;

pub const BUFFER_BYTES: usize = 1 << 16;

/// A way to print events.
pub trait Format: Send {
    fn print(&mut self, event: &Event, out: &mut dyn Write) -> io::Result<()>;

    /// Prints whatever the format itself holds back.
    fn release(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

/// Standard output with its format. Clones share both.
#[derive(Clone)]
pub struct Stdout(Arc<Mutex<Printer>>);

struct Printer {
    format: Box<dyn Format>,
    out: BufWriter<io::Stdout>,
}

impl Printer {
    fn flush(&mut self) {
        exit_on_error(self.format.release(&mut self.out).and_then(|()| self.out.flush()));
    }
}

impl Stdout {
    pub fn new(format: Box<dyn Format>) -> Self {
        Self(Arc::new(Mutex::new(Printer { format, out: BufWriter::with_capacity(BUFFER_BYTES, io::stdout()) })))
    }

    pub fn print(&self, event: &Event) {
        let printer = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        exit_on_error(printer.format.print(event, &mut printer.out));
    }

    pub fn flush(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).flush();
    }

    /// A busy printer is filling its buffer, and so will soon flush by itself.
    pub fn flush_unless_busy(&self) {
        if let Ok(mut printer) = self.0.try_lock() {
            printer.flush();
        }
    }
}

/// A closed pipe means that the reader has all it wants, as with `head`: that is no error.
fn exit_on_error(result: io::Result<()>) {
    match result {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => process::exit(0),
        Err(error) => {
            crate::log(&format!("cannot write the output: {error}"));
            process::exit(1)
        }
    }
}
