//! Processor time, and the time of day.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use cpu_time::ThreadTime;

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::term::Word;

pub const TOPIC: Topic = Topic {
    title: "Time",
    builtins: &[
        Builtin::new("cpu_time", "-Milliseconds", Test(cpu_time), "The processor time since the last reset_cpu_time."),
        Builtin::new("reset_cpu_time", "", Test(reset), "Sets the clock of cpu_time/1 to zero."),
        Builtin::new("$seconds_since_1970", "Seconds", Test(now), ""),
    ],
};

pub struct Clock {
    started: ThreadTime,
    reset_at: Duration,
}

impl Default for Clock {
    fn default() -> Self {
        Self { started: ThreadTime::now(), reset_at: Duration::ZERO }
    }
}

impl Clock {
    pub fn since_1970() -> Duration {
        SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
    }

    /// The processor time of the whole session.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }
}

fn cpu_time(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let elapsed = context.world.clock.elapsed() - context.world.clock.reset_at;
    Ok(context.store.unify(arguments[0], Word::count(elapsed.as_millis() as usize)))
}

fn reset(context: &mut Context, _: &[Word]) -> Result<bool, Fault> {
    context.world.clock.reset_at = context.world.clock.elapsed();
    Ok(true)
}

fn now(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let seconds = context.store.new_float(Clock::since_1970().as_secs_f64());
    Ok(context.store.unify(arguments[0], seconds))
}
