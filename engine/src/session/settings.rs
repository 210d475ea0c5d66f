//! What commands set.

use super::{Error, Event, Flow, Host, Mode, Session};
use crate::derivation::Rules;
use crate::limits::Limits;
use crate::syntax::Syntax;
use crate::syntax::cell::{SYNTAX_SETTINGS, syntax_setting, without_last_sign};
use crate::term::Atom;

const NOTEBOOK_PAGE: u64 = 20;
const LEAST_BUDGET: usize = 1 << 20;
/// A program that fills the budget still leaves this much, so that it can be queried and retracted.
const HEADROOM: usize = 16 << 20;
const UNITS: [&str; 5] = ["bytes", "KiB", "MiB", "GiB", "TiB"];

pub(super) struct Settings {
    pub page_size: Option<u64>,
    pub syntax: Option<Syntax>,
    pub memory: usize,
    pub rules: Rules,
    pub bypasses_machine: bool,
}

impl Settings {
    pub fn new(mode: Mode, limits: &Limits) -> Self {
        Self {
            page_size: (mode == Mode::Notebook).then_some(NOTEBOOK_PAGE),
            syntax: None,
            memory: limits.default_budget(),
            rules: Rules::default(),
            bypasses_machine: false,
        }
    }
}

impl Session {
    /// Tells how much memory the system allows the process. The budget, also after `:reset`, then starts well below that.
    pub fn set_memory_cap(&mut self, bytes: usize) {
        self.world.limits.set_cap(bytes);
        self.settings.memory = self.world.limits.default_budget();
        self.renew_budget();
    }

    pub(super) fn renew_budget(&self) {
        let (limits, memory) = (&self.world.limits, self.settings.memory);
        // Atoms are never freed, so under a cap they leave less for each query. A budget set beyond it is taken at its word.
        let unspent = if memory > limits.safe_budget() {
            memory
        } else {
            limits.safe_budget().saturating_sub(Atom::table_bytes())
        };
        limits.set_budget(memory.min(unspent).max(limits.used() + HEADROOM.min(memory / 2)));
    }

    pub(super) fn spent_budget(&self) -> String {
        let (memory, left) = (self.settings.memory, self.world.limits.budget());
        let spent = format!("The memory budget of {} is spent", size_text(memory));
        if left < memory / 2 {
            return format!(
                "{spent}, most of it on the atoms of earlier queries. The program is kept; only a restart frees atoms."
            );
        }
        format!("{spent}, perhaps on an endless recursion. The program is kept; `:memory` sets the budget.")
    }

    pub(super) fn set_limit(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        match without_last_sign(argument) {
            "" => {}
            "all" | "none" => self.settings.page_size = None,
            count => self.settings.page_size = Some(positive_count(count, "limit")?),
        }
        let page = self.settings.page_size.map_or("all at once".to_owned(), |count| format!("{count} at a time"));
        host.emit(Event::Note(format!("Answers come {page}.")));
        Ok(())
    }

    pub(super) fn set_syntax(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        if argument.is_empty() {
            host.emit(Event::Note(format!("The syntax is {}.", syntax_name(self.settings.syntax))));
        } else {
            let refusal = || Error::runtime(format!("`:syntax` takes marseille, edinburgh or auto, not `{argument}`."));
            self.settings.syntax = syntax_setting(argument).ok_or_else(refusal)?;
        }
        Ok(())
    }

    pub(super) fn set_memory(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        if !argument.is_empty() {
            let refusal = || {
                Error::runtime(format!("`:memory` takes a size of at least 1M, such as 512M or 2G, not `{argument}`."))
            };
            self.settings.memory =
                read_size(without_last_sign(argument)).filter(|&bytes| bytes >= LEAST_BUDGET).ok_or_else(refusal)?;
        }
        host.emit(Event::Note(format!("The memory budget is {}.", size_text(self.settings.memory))));
        let safe = self.world.limits.safe_budget();
        if self.settings.memory > safe {
            let risk = "the system may end the process, and with it the program, before the budget is spent";
            host.emit(Event::Warning(format!("With a budget above {} {risk}.", size_text(safe))));
        }
        Ok(())
    }
}

pub(super) fn syntax_name(syntax: Option<Syntax>) -> &'static str {
    SYNTAX_SETTINGS.iter().find(|setting| setting.1 == syntax).map_or("", |setting| setting.0)
}

pub(super) fn positive_count(text: &str, command: &str) -> Result<u64, Error> {
    let count = without_last_sign(text).parse().ok().filter(|&count| count > 0);
    count.ok_or_else(|| Error::runtime(format!("`:{command}` takes a positive whole number, not `{text}`.")))
}

/// `2G`, `1.5 GiB`, `512mb`. Every unit is a power of 1024.
fn read_size(text: &str) -> Option<usize> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_lowercase().trim_end_matches("bytes").trim_end_matches('b').trim_end_matches('i') {
        "" => 0,
        letter => 1 + ["k", "m", "g", "t"].iter().position(|&known| known == letter)? as i32,
    };
    let bytes = number.trim().parse::<f64>().ok()? * 1024_f64.powi(power);
    (bytes < 1024_f64.powi(5)).then_some(bytes as usize)
}

pub(super) fn size_text(bytes: usize) -> String {
    let power = (bytes.max(1).ilog2() as usize / 10).min(UNITS.len() - 1);
    let number = format!("{:.1}", bytes as f64 / 1024_f64.powi(power as i32));
    format!("{} {}", number.trim_end_matches(".0"), UNITS[power])
}
