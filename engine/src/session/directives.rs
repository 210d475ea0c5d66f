//! Directives: goals that run once while a cell loads, and the few that only a session can carry out.

use super::cell::placed;
use super::definitions::Edit;
use super::query::origin_of;
use super::tabling::predicates_to_table;
use super::{Break, Event, Flow, Host, Session};
use crate::program::{BODY, Clause, Origin};
use crate::store::Store;
use crate::syntax::Diagnostic;
use crate::term::{Atom, Word};

pub(super) fn name_and_arguments(goal: &Clause) -> (&'static str, &[Word]) {
    (goal.stored.functor(goal.body()).map_or("", |(name, _)| name.text()), goal.stored.arguments(goal.body()))
}

/// Whether the goal only says how to take the rules around it.
pub(super) fn is_declaration(goal: &Clause) -> bool {
    matches!(name_and_arguments(goal), ("dynamic" | "discontiguous" | "multifile" | "table", [_]) | ("op", [_, _, _]))
}

/// The files that a goal such as `consult(a)` or `[a, b]` names.
pub(super) fn files_to_load(goal: &Clause) -> Option<Vec<String>> {
    let stored = &goal.stored;
    let mut files = match name_and_arguments(goal) {
        ("consult" | "ensure_loaded" | "include" | "use_module", &[files]) | ("use_module", &[files, _]) => files,
        (".", [_, _]) => goal.body(),
        _ => return None,
    };
    let mut names = Vec::new();
    while let (Some((Atom::DOT, 2)), &[first, rest]) = (stored.functor(files), stored.arguments(files)) {
        names.push(first.to_atom()?);
        files = rest;
    }
    names.extend(Some(files.to_atom()?).filter(|&name| name != Atom::NIL));
    let is_string = names.len() > 1 && names.iter().all(|name| name.to_char().is_some());
    let names = names.into_iter().map(|name| name.text().to_owned());
    Some(if is_string { vec![names.collect()] } else { names.collect() })
}

impl Session {
    pub(super) fn run_directive(&mut self, goal: Clause, edit: &mut Edit, host: &mut dyn Host) -> Flow {
        if let Some(predicates) = predicates_to_table(&goal) {
            edit.tabled.extend(predicates);
            return Ok(());
        }
        match name_and_arguments(&goal) {
            ("initialization", [_, when @ ..]) if when.len() < 2 => {
                let halts = when.first() == Some(&Atom::new("main").into());
                edit.initializations.push((self.first_argument(&goal)?, halts));
                Ok(())
            }
            _ if files_to_load(&goal).is_some() => self.load_named_files(&goal, host),
            _ => {
                let since = self.world.program.generation();
                let flow = self.run_once(goal, host);
                edit.note_declared(self.world.program.user_predicates_since(since));
                flow
            }
        }
    }

    pub(super) fn load_named_files(&mut self, goal: &Clause, host: &mut dyn Host) -> Flow {
        let origin = origin_of(goal);
        let loaded = files_to_load(goal).unwrap_or_default().iter().try_for_each(|file| self.load(file, host));
        loaded.map_err(|broken| placed(broken, origin.span, &origin.source))
    }

    pub(super) fn run_initializations(&mut self, edit: &mut Edit, host: &mut dyn Host) -> Flow {
        for (goal, halts) in std::mem::take(&mut edit.initializations) {
            self.report_definitions(edit, host);
            self.run_once(goal, host)?;
            if halts {
                return Err(Break::Halt(0));
            }
        }
        Ok(())
    }

    /// The directive whose goal is the first argument of this one's.
    pub(super) fn first_argument(&self, goal: &Clause) -> Flow<Clause> {
        let mut store = Store::new(&self.world.limits);
        let stored = store.load_unconstrained(&goal.stored).and_then(|base| {
            let inner = store.arguments(store.cell(base + BODY))[0];
            store.save(&[Atom::TRUE.into(), inner])
        });
        let origin = origin_of(goal).without_names();
        Ok(Clause::new(stored.map_err(|stop| self.stopped(stop))?, Some(origin)))
    }

    pub(super) fn holds(&mut self, goal: Clause, host: &mut dyn Host) -> Flow<bool> {
        self.renew_budget();
        let mut query = self.new_query(goal, host);
        Ok(self.advance(&mut query, host)?.is_some())
    }

    fn run_once(&mut self, goal: Clause, host: &mut dyn Host) -> Flow {
        let origin = origin_of(&goal).clone();
        if !self.holds(goal, host)? {
            warn("the directive failed", &origin, host);
        }
        Ok(())
    }
}

pub(super) fn warn(text: &str, origin: &Origin, host: &mut dyn Host) {
    let warning = Diagnostic::new(text, origin.span);
    host.emit(Event::Warning(warning.excerpt(&origin.source.text, Some(&origin.source.name), true)));
}
