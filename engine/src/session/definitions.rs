//! Which cell defined what, so that running a cell again replaces its rules.
//!
//! A cell is the same as an earlier one if it has its id or its text. Going by the text too makes a run from top to
//! bottom mean the same with and without ids.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::explain::indicator_text;
use super::tabling::Tabled;
use super::{Event, Host, Session};
use crate::program::{Clause, Indicator, PredicateId, Scope, Source};
use crate::syntax::Syntax;

/// A note names at most this many predicates in a row.
const MOST_NAMED: usize = 12;

#[derive(Default)]
pub(super) struct Definitions(Vec<Record>);

/// What one run of a cell left in the program.
#[derive(Clone)]
struct Record {
    id: Option<String>,
    source: Rc<Source>,
    /// The predicates that it gave clauses.
    defined: FxHashSet<PredicateId>,
    /// The predicates that its directives brought into being.
    declared: FxHashSet<PredicateId>,
}

/// A cell while it runs.
pub(super) struct Edit {
    pub source: Rc<Source>,
    /// Whether `:add` has been met.
    pub adds: bool,
    /// Goals of `initialization/1,2`, each with whether the run halts after it.
    pub initializations: Vec<(Clause, bool)>,
    pub tabled: Vec<Tabled>,
    record: Record,
    /// What the cell's earlier run had defined.
    taken_back: FxHashSet<PredicateId>,
    /// Changes that the user has not been told of.
    news: Vec<(Change, Indicator, Syntax)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    Defined,
    Replaced,
    Extended,
    Removed,
}

const VERBS: [(Change, &str); 4] = [
    (Change::Defined, "Defined"),
    (Change::Replaced, "Replaced"),
    (Change::Extended, "Added to"),
    (Change::Removed, "Removed"),
];

impl Edit {
    /// Forgets all predicates, since the program was reset.
    pub fn start_over(&mut self) {
        self.record.defined.clear();
        self.record.declared.clear();
        self.taken_back.clear();
        self.tabled.clear();
    }

    pub fn note_declared(&mut self, predicates: impl IntoIterator<Item = PredicateId>) {
        self.record.declared.extend(predicates);
    }
}

impl Record {
    fn wrote(&self, clause: &Clause) -> bool {
        clause.origin.as_ref().is_some_and(|origin| Rc::ptr_eq(&origin.source, &self.source))
    }

    fn has_id(&self, id: Option<&str>) -> bool {
        id.is_some() && self.id.as_deref() == id
    }
}

impl Session {
    /// Takes back what the cell defined when it last ran.
    pub(super) fn begin_edit(&mut self, source: Rc<Source>, id: Option<&str>) -> Edit {
        let is_same = |record: &mut Record| record.has_id(id) || record.source.text == source.text;
        let earlier: Vec<Record> = self.definitions.0.extract_if(.., is_same).collect();
        let mut taken_back = FxHashSet::default();
        for record in &earlier {
            let predicates = record.defined.union(&record.declared);
            taken_back.extend(predicates.copied().filter(|&predicate| self.take_back(predicate, record)));
        }
        let (defined, declared) = Default::default();
        let record = Record { id: id.map(str::to_owned), source: source.clone(), defined, declared };
        Edit {
            source,
            adds: false,
            initializations: Vec::new(),
            tabled: Vec::new(),
            record,
            taken_back,
            news: Vec::new(),
        }
    }

    /// Whether the predicate is gone with that.
    fn take_back(&mut self, predicate: PredicateId, record: &Record) -> bool {
        let (program, declared) = (&mut self.world.program, record.declared.contains(&predicate));
        for clause in program.predicate(predicate).clauses() {
            if record.wrote(&clause) || (declared && clause.origin.is_none()) {
                program.erase(predicate, &clause);
            }
        }
        let rest = program.predicate(predicate);
        let is_gone =
            rest.is_defined() && rest.clause_count() == 0 && (declared || !(rest.dynamic || rest.accumulates));
        if is_gone {
            program.abolish(predicate);
        }
        is_gone
    }

    pub(super) fn define(&mut self, clause: Clause, edit: &mut Edit) {
        let Some(indicator) = clause.stored.functor(clause.head()).map(Indicator::from) else { return };
        let program = &mut self.world.program;
        let id = program.id(Scope::User, indicator);
        if edit.record.defined.insert(id) {
            let (predicate, again) = (program.predicate(id), edit.taken_back.contains(&id));
            let appends = edit.adds || predicate.accumulates || edit.record.declared.contains(&id);
            let change = match predicate.clause_count() {
                0 if again => Change::Replaced,
                0 => Change::Defined,
                _ if appends => Change::Extended,
                _ => Change::Replaced,
            };
            if !appends {
                predicate.clauses().iter().for_each(|old| _ = program.erase(id, old));
            }
            edit.news.push((
                change,
                indicator,
                clause.origin.as_ref().map_or(Syntax::Edinburgh, |origin| origin.syntax),
            ));
        }
        program.add(id, clause, false);
    }

    pub(super) fn finish_edit(&mut self, mut edit: Edit, host: &mut dyn Host) {
        let gone = edit.taken_back.iter().map(|&id| self.world.program.predicate(id)).filter(|one| !one.is_defined());
        let mut gone: Vec<Indicator> = gone.map(|predicate| predicate.indicator).collect();
        gone.sort_by_key(|indicator| (indicator.name.text(), indicator.arity));
        edit.news.extend(gone.into_iter().map(|indicator| (Change::Removed, indicator, Syntax::Marseille)));
        self.report_definitions(&mut edit, host);
        if edit.record.defined.is_empty() && edit.record.declared.is_empty() {
            return;
        }
        // A cell whose clauses have all been replaced is known only to its record.
        self.definitions.0.retain(|record| Rc::strong_count(&record.source) > 1 || !record.declared.is_empty());
        self.definitions.0.push(edit.record);
    }

    pub(super) fn report_definitions(&self, edit: &mut Edit, host: &mut dyn Host) {
        let news = std::mem::take(&mut edit.news);
        let sentence = |(change, verb): (Change, &str)| {
            let all: Vec<_> = news.iter().filter(|one| one.0 == change).collect();
            let names: Vec<String> = all.iter().take(MOST_NAMED).map(|one| indicator_text(one.1, one.2)).collect();
            let more =
                if all.len() > MOST_NAMED { format!(" and {} more", all.len() - MOST_NAMED) } else { String::new() };
            (!all.is_empty()).then(|| format!("{verb} {}{more}.", names.join(", ")))
        };
        if !news.is_empty() {
            host.emit(Event::Definitions(VERBS.into_iter().filter_map(sentence).collect::<Vec<_>>().join(" ")));
        }
    }

    /// Whether the predicate would not exist without the cell that has this id.
    pub(super) fn is_only_from(&self, id: PredicateId, cell: Option<&str>) -> bool {
        let predicate = self.world.program.predicate(id);
        let record = self.definitions.0.iter().find(|record| record.has_id(cell) && record.defined.contains(&id));
        record.is_some_and(|record| predicate.clauses().iter().all(|clause| record.wrote(clause)))
    }
}
