//! The one table of predefined predicates, with their help: built-ins in Rust and the library in Prolog.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::builtins::{Found, TOPICS};
use super::library::{self, LibraryFile};
use super::{Context, Fault};
use crate::program::{BuiltinId, Indicator, Native, Scope};
use crate::term::{Atom, Word};

pub(super) const MAX_BUILTIN_ARITY: usize = 8;

/// A built-in with at most one solution.
pub type Test = fn(&mut Context, &[Word]) -> Result<bool, Fault>;

/// A built-in gets its arguments dereferenced, on a settled store, and unifies its results with them.
#[derive(Clone, Copy)]
pub enum Action {
    /// At most one solution.
    Test(Test),
    /// Any number. The function itself binds nothing unless it returns [`Found::Once`].
    Search(fn(&mut Context, &[Word]) -> Result<Found, Fault>),
    Routine(Native),
}

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    parameters: &'static str,
    help: &'static str,
    reserved: bool,
    pub action: Action,
}

impl Builtin {
    /// The parameters are as help shows them, with commas between: `"+Atom, ?Length"`. They give the arity.
    pub const fn new(name: &'static str, parameters: &'static str, action: Action, help: &'static str) -> Self {
        assert!(count_parameters(parameters) <= MAX_BUILTIN_ARITY);
        Self { name, arity: count_parameters(parameters), parameters, help, reserved: false, action }
    }

    /// ISO reserves the predicate: no program can define it.
    pub const fn iso(self) -> Self {
        Self { reserved: true, ..self }
    }

    pub fn indicator(&self) -> Indicator {
        Indicator { name: Atom::new(self.name), arity: self.arity }
    }
}

pub(super) const fn count_parameters(parameters: &str) -> usize {
    let (bytes, mut index, mut commas) = (parameters.as_bytes(), 0, 0);
    while index < bytes.len() {
        commas += (bytes[index] == b',') as usize;
        index += 1;
    }
    if bytes.is_empty() { 0 } else { commas + 1 }
}

/// Built-ins that belong together, under the heading that the documentation gives them.
pub struct Topic {
    pub title: &'static str,
    pub builtins: &'static [Builtin],
}

#[derive(Clone, Copy)]
pub enum Definition {
    Builtin(BuiltinId),
    Library(&'static LibraryFile),
}

/// A predefined predicate. One whose name starts with `$` is internal.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: &'static str,
    pub arity: usize,
    pub parameters: &'static str,
    pub help: &'static str,
    pub topic: &'static str,
    pub reserved: bool,
    pub definition: Definition,
}

/// The internal built-ins that a derivation runs among the program's goals. They check their arguments.
const WARY: [&str; 2] = ["$hand_over", "$phrase_goal"];

impl Entry {
    pub fn is_internal(&self) -> bool {
        self.name.starts_with('$')
    }

    /// Its function, if it is a built-in with at most one solution.
    pub fn test(&self) -> Option<Test> {
        let Definition::Builtin(id) = self.definition else { return None };
        if let Action::Test(test) = SystemTable::builtin(id).action { Some(test) } else { None }
    }

    /// Internal built-ins trust their arguments, and so does whatever takes a level to cut to. Only the library's own
    /// clauses reach those.
    fn is_visible_in(&self, scope: Scope) -> bool {
        let is_trusting = || match self.definition {
            Definition::Builtin(_) => !WARY.contains(&self.name),
            Definition::Library(_) => self.parameters.ends_with("Level"),
        };
        scope == Scope::System || !(self.is_internal() && is_trusting())
    }
}

pub struct SystemTable {
    builtins: Vec<&'static Builtin>,
    entries: Vec<Entry>,
    positions: FxHashMap<(&'static str, usize), usize>,
}

static TABLE: LazyLock<SystemTable> = LazyLock::new(|| {
    let (mut builtins, mut entries) = (Vec::new(), Vec::new());
    for topic in TOPICS {
        for builtin @ &Builtin { name, arity, parameters, help, reserved, .. } in topic.builtins {
            let definition = Definition::Builtin(BuiltinId(builtins.len() as u16));
            entries.push(Entry { name, arity, parameters, help, topic: topic.title, reserved, definition });
            builtins.push(builtin);
        }
    }
    entries.extend(library::entries());
    let positions = entries.iter().enumerate().map(|(position, entry)| ((entry.name, entry.arity), position)).collect();
    SystemTable { builtins, entries, positions }
});

impl SystemTable {
    pub fn entries() -> &'static [Entry] {
        &TABLE.entries
    }

    pub fn public_entries() -> impl Iterator<Item = &'static Entry> {
        Self::entries().iter().filter(|entry| !entry.is_internal())
    }

    pub fn find(indicator: Indicator) -> Option<&'static Entry> {
        TABLE.positions.get(&(indicator.name.text(), indicator.arity)).map(|&position| &TABLE.entries[position])
    }

    /// What a call from this scope finds.
    pub fn find_in(scope: Scope, indicator: Indicator) -> Option<&'static Entry> {
        Self::find(indicator).filter(|entry| entry.is_visible_in(scope))
    }

    /// The library passes its helpers, whose names start with `$`, as terms. They are safe with any arguments.
    pub fn is_helper(indicator: Indicator) -> bool {
        indicator.name.text().starts_with('$') && Self::find(indicator).is_none()
    }

    /// Whether no program may define or change the predicate.
    pub fn is_reserved(indicator: Indicator) -> bool {
        Self::find(indicator).is_some_and(|entry| entry.reserved || entry.is_internal())
    }

    #[inline]
    pub fn builtin(id: BuiltinId) -> &'static Builtin {
        TABLE.builtins[usize::from(id.0)]
    }

    pub(super) fn inline_builtin(indicator: Indicator, scope: Scope) -> Option<BuiltinId> {
        let Definition::Builtin(id) = Self::find_in(scope, indicator)?.definition else { return None };
        let cannot_be_hidden = scope == Scope::System || Self::is_reserved(indicator);
        (cannot_be_hidden && matches!(Self::builtin(id).action, Action::Test(_))).then_some(id)
    }
}
