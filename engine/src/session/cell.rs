//! Running a cell: all of it is read and checked before any of it runs.

use std::rc::Rc;

use super::commands::SHAPES;
use super::conditions::{Branches, Keyword, Nesting};
use super::definitions::Edit;
use super::directives::is_declaration;
use super::tabling::warn_of_unused_tables;
use super::{Break, Error, ErrorKind, Event, Flow, Host, Session};
use crate::machine::SystemTable;
use crate::program::{Clause, Scope, Source};
use crate::syntax::cell::{Cell, CellOptions, Item, MAX_DIAGNOSTICS, read_cell};
use crate::syntax::source::cell_text;
use crate::syntax::{Diagnostic, Sentence};
use crate::term::{Atom, Span};

/// What a bare Edinburgh term means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    /// A fact, unless it is alone and looks like a query.
    Cell,
    File,
    Query,
}

enum Step {
    /// With its form before translation, if it is a grammar rule.
    Rule(Clause, Option<Box<Clause>>),
    Condition(Keyword, Clause),
    /// An item under a condition, which is an error only if its branch is taken.
    Faulty(Box<Diagnostic>),
    Query(Clause),
    Directive(Clause),
    Command {
        name: &'static str,
        argument: String,
        query: Option<Box<(Sentence, Clause)>>,
        span: Span,
    },
}

impl Session {
    pub(super) fn cell_options(&self, reading: Reading) -> CellOptions<'_> {
        CellOptions {
            syntax: self.settings.syntax,
            operators: &self.world.operators,
            double_quotes: self.world.flags.double_quotes,
            bare_is_query: reading == Reading::Query,
            commands: &SHAPES,
        }
    }

    pub(super) fn run_text(
        &mut self,
        name: String,
        text: &str,
        id: Option<&str>,
        reading: Reading,
        host: &mut dyn Host,
    ) -> Flow {
        self.renew_budget();
        let source = Rc::new(Source { name, text: cell_text(text) });
        let read = read_cell(&source.text, &self.cell_options(reading), &self.world.limits);
        let mut cell = read.map_err(|stop| self.stopped(stop))?;
        if !cell.errors.is_empty() {
            return Err(Break::Errors(
                cell.errors.iter().map(|error| Error::at(ErrorKind::Syntax, error, &source)).collect(),
            ));
        }
        if reading == Reading::Cell && cell.is_lone_term() {
            self.interpret_lone_term(&mut cell, id, host);
        }
        for warning in cell.warnings.iter().chain(&cell.warning_if_fact) {
            host.emit(Event::Warning(warning.excerpt(&source.text, Some(&source.name), true)));
        }
        let steps = self.check(cell.items, &source)?;
        let mut edit = self.begin_edit(source, id);
        let flow = self.run_steps(steps, &mut edit, host);
        self.finish_edit(edit, host);
        flow
    }

    fn interpret_lone_term(&self, cell: &mut Cell, id: Option<&str>, host: &mut dyn Host) {
        let adds = cell.items.iter().any(|item| matches!(item, Item::Command { name: "add", .. }));
        let Some(position) = cell.items.iter().position(|item| matches!(item, Item::Rule(_))).filter(|_| !adds) else {
            return;
        };
        let Item::Rule(sentence) = &cell.items[position] else { return };
        let is_query = match sentence.head.and_then(|head| sentence.tree.functor(head)) {
            Some((Atom::GRAMMAR_ARROW, 2)) | None => return,
            Some((Atom::DOT, 2)) => true,
            Some(functor) => match self.world.program.defined(Scope::User, functor.into()) {
                Some(predicate) => !self.is_only_from(predicate, id),
                None => SystemTable::find(functor.into()).is_some(),
            },
        };
        if is_query {
            let query = Sentence { head: None, goals: sentence.head.into_iter().collect(), ..sentence.clone() };
            (cell.items[position], cell.warning_if_fact) = (Item::Query(query), None);
        }
        let note = match is_query {
            true => "Read as a query. To add it as a fact, put `:add` on the line above.",
            false => "Read as a fact. To ask it as a query, start it with `?-`.",
        };
        host.emit(Event::Note(note.to_owned()));
    }

    fn check(&mut self, items: Vec<Item>, source: &Rc<Source>) -> Flow<Vec<Step>> {
        let (mut steps, mut faults, mut nesting) = (Vec::with_capacity(items.len()), Vec::new(), Nesting::default());
        for item in items {
            self.world.limits.poll().map_err(|stop| self.stopped(stop))?;
            match self.step_for(item, source) {
                Ok(Step::Condition(keyword, directive)) => {
                    faults.extend(nesting.follow(keyword, &directive).err());
                    steps.push(Step::Condition(keyword, directive));
                }
                Ok(step) => steps.push(step),
                Err(fault) if nesting.is_open() => steps.push(Step::Faulty(fault.into())),
                Err(fault) => faults.push(fault),
            }
            faults.truncate(MAX_DIAGNOSTICS);
        }
        faults.extend(nesting.unclosed());
        let errors = Vec::from_iter(faults.iter().map(|fault| Error::at(ErrorKind::Runtime, fault, source)));
        if errors.is_empty() { Ok(steps) } else { Err(Break::Errors(errors)) }
    }

    fn step_for(&self, item: Item, source: &Rc<Source>) -> Result<Step, Diagnostic> {
        Ok(match item {
            Item::Rule(sentence) => {
                let head = sentence.head.and_then(|head| sentence.tree.functor(head));
                let written = (head == Some((Atom::GRAMMAR_ARROW, 2))).then(|| self.lowered(sentence.clone(), source));
                Step::Rule(self.rule(sentence, source)?, written.transpose()?.map(Box::new))
            }
            Item::Query(sentence) => Step::Query(self.lowered(sentence, source)?),
            Item::Directive(sentence) => {
                let goal = self.lowered(sentence, source)?;
                match Keyword::of(&goal) {
                    Some(keyword) => Step::Condition(keyword, goal),
                    None => Step::Directive(goal),
                }
            }
            Item::Command { name, argument, query, span } => {
                let lowered = |query: Sentence| self.lowered(query.clone(), source).map(|goal| Box::new((query, goal)));
                Step::Command { name, argument, query: query.map(lowered).transpose()?, span }
            }
        })
    }

    /// After an error the cell's remaining rules and declarations still take effect, so that no rule is lost.
    fn run_steps(&mut self, steps: Vec<Step>, edit: &mut Edit, host: &mut dyn Host) -> Flow {
        let (mut flow, mut branches) = (Ok(()), Branches::default());
        for step in steps {
            match step {
                Step::Condition(keyword, goal) => flow = flow.and(self.branch(keyword, &goal, &mut branches, host)),
                _ if branches.is_skipping() => {}
                step if flow.is_ok() => flow = self.run_step(step, edit, host),
                Step::Rule(clause, _) => drop(self.define_or_table(clause, edit)),
                Step::Directive(goal) if is_declaration(&goal) => drop(self.run_directive(goal, edit, host)),
                Step::Command { name: "add", .. } => edit.adds = true,
                _ => {}
            }
        }
        flow?;
        warn_of_unused_tables(edit, host);
        self.run_initializations(edit, host)
    }

    fn run_step(&mut self, step: Step, edit: &mut Edit, host: &mut dyn Host) -> Flow {
        match step {
            Step::Condition(..) => unreachable!("conditions are followed whatever went before"),
            Step::Rule(clause, written) => self.define_expanded(clause, written.as_deref(), edit, host),
            Step::Faulty(fault) => Err(Error::at(ErrorKind::Runtime, &fault, &edit.source).into()),
            Step::Directive(goal) => self.run_directive(goal, edit, host),
            Step::Query(goal) => {
                self.report_definitions(edit, host);
                self.ask(goal, host)
            }
            Step::Command { name, argument, query, span } => {
                self.report_definitions(edit, host);
                edit.adds |= name == "add";
                let flow = self.run_command(name, &argument, query.map(|query| *query), host);
                if name == "reset" && flow.is_ok() {
                    edit.start_over();
                }
                flow.map_err(|broken| placed(broken, span, &edit.source))
            }
        }
    }
}

/// Gives errors that have no place this one.
pub(super) fn placed(mut broken: Break, span: Span, source: &Source) -> Break {
    if let Break::Errors(errors) = &mut broken {
        for error in errors.iter_mut().filter(|error| error.place.is_none()) {
            let diagnostic = Diagnostic::new(std::mem::take(&mut error.text), span);
            *error = Error::at(error.kind, &diagnostic, source);
        }
    }
    broken
}
