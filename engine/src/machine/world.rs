//! What outlives a query: the program, flags, operators and global values.

use rustc_hash::FxHashMap;

use super::builtins::{Bags, Cleanups, Clock, GlobalVariables, MeasuredAtoms, Records, Sieves, Tables};
use super::routines::Routines;
use super::streams::Streams;
use super::table::{Action, Definition};
use super::{Console, Flags, Message, SystemTable, library};
use crate::limits::Limits;
use crate::program::{Address, Code, Instruction, Native, PredicateId, Program, Scope};
use crate::store::{Charged, Store};
use crate::syntax::edinburgh::Operators;
use crate::term::Atom;

pub struct World {
    pub limits: Limits,
    pub program: Program,
    pub flags: Flags,
    pub operators: Operators,
    /// The values that survive backtracking.
    pub(super) globals: FxHashMap<Atom, Charged>,
    pub(super) variables: GlobalVariables,
    pub(super) records: Records,
    pub(super) sieves: Sieves,
    pub(super) tables: Tables,
    pub(super) measured_atoms: MeasuredAtoms,
    pub(super) cleanups: Cleanups,
    pub(super) streams: Streams,
    pub(super) clock: Clock,
    pub(super) routines: Routines,
    /// Those that the running query has given.
    warnings: Vec<&'static str>,
    /// Code that does nothing but call a predicate.
    calls: FxHashMap<PredicateId, Address>,
}

/// All that a built-in can reach.
pub struct Context<'a> {
    pub store: &'a mut Store,
    pub world: &'a mut World,
    pub console: &'a mut dyn Console,
    pub(super) bags: &'a mut Bags,
}

impl Context<'_> {
    pub(super) fn warn_once(&mut self, warning: &'static str) {
        if !self.world.warnings.contains(&warning) {
            self.world.warnings.push(warning);
            self.console.tell(Message::Warning(warning));
        }
    }
}

impl World {
    pub fn new(limits: &Limits) -> Self {
        let mut program = Program::new(limits, SystemTable::inline_builtin);
        Self {
            limits: limits.clone(),
            routines: Routines::install(&mut program),
            program,
            flags: Flags::default(),
            operators: Operators::default(),
            globals: FxHashMap::default(),
            variables: GlobalVariables::new(limits),
            records: Records::default(),
            sieves: Sieves::default(),
            tables: Tables::new(limits),
            measured_atoms: MeasuredAtoms::default(),
            cleanups: Cleanups::default(),
            streams: Streams::new(limits),
            clock: Clock::default(),
            warnings: Vec::new(),
            calls: FxHashMap::default(),
        }
    }

    /// Flushes the open files, drops the tables, and ends the captures of output that an abandoned query left.
    pub fn end_query(&mut self) {
        self.streams.end_query();
        self.warnings.clear();
        self.tables = Tables::new(&self.limits);
    }

    /// Whether the predicate exists. One of the library has its clauses afterwards.
    pub fn is_known(&mut self, predicate: PredicateId) -> bool {
        self.entry(predicate).is_some()
    }

    /// Where a call of the predicate goes; none if it is unknown.
    #[inline]
    pub(super) fn entry(&mut self, predicate: PredicateId) -> Option<Address> {
        Some(self.program.code.entry(predicate))
            .filter(|&entry| entry != Code::UNLINKED)
            .or_else(|| self.link(predicate))
    }

    fn link(&mut self, id: PredicateId) -> Option<Address> {
        let predicate = self.program.predicate(id);
        if predicate.is_defined() {
            return Some(self.program.link(id));
        }
        let (scope, indicator) = (predicate.scope, predicate.indicator);
        let entry = match (scope, SystemTable::find_in(scope, indicator).map(|entry| entry.definition)) {
            (Scope::User, None) if !SystemTable::is_helper(indicator) => return None,
            (Scope::User, _) => {
                let system = self.program.id(Scope::System, indicator);
                self.entry(system)?
            }
            (Scope::System, None) => return None,
            (Scope::System, Some(Definition::Library(file))) => {
                library::load(file, &mut self.program);
                self.program.link(id)
            }
            (Scope::System, Some(Definition::Builtin(builtin))) => {
                let native = match SystemTable::builtin(builtin).action {
                    Action::Routine(native) => native,
                    Action::Test(_) | Action::Search(_) => Native::Builtin(builtin),
                };
                self.program.code.install(vec![Instruction::Native(native)]).start
            }
        };
        self.program.code.set_entry(id, entry);
        Some(entry)
    }

    pub(super) fn call_of(&mut self, predicate: PredicateId) -> Address {
        let code = &mut self.program.code;
        *self.calls.entry(predicate).or_insert_with(|| code.install(vec![Instruction::Execute { predicate }]).start)
    }
}
