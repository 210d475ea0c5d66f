//! Quoting the user's program.

use std::rc::Rc;

use super::{Rule, SourceLine};
use crate::limits::Stop;
use crate::machine::{World, edinburgh_text};
use crate::program::{Clause, Scope, Source};
use crate::store::Store;
use crate::syntax::edinburgh::WriteOptions;
use crate::syntax::shortened;

const LONGEST_QUOTATION: usize = 400;

pub fn quotation(text: &str) -> String {
    shortened(text, LONGEST_QUOTATION)
}

impl SourceLine {
    /// The line that holds this byte.
    pub(crate) fn at(source: &Source, position: usize) -> Self {
        let before = &source.text[..position];
        let line = source.text[before.rfind('\n').map_or(0, |end| end + 1)..].lines().next().unwrap_or_default();
        Self { name: source.name.clone(), number: before.matches('\n').count() + 1, text: quotation(line.trim()) }
    }
}

impl Rule {
    pub(crate) fn of(clause: &Rc<Clause>, world: &World) -> Result<Self, Stop> {
        let number = number_of(clause, world);
        let Some((text, origin)) = clause.text() else {
            let options = WriteOptions { max_length: Some(LONGEST_QUOTATION), ..WriteOptions::new(&world.operators) };
            let text = edinburgh_text(&mut Store::new(&world.limits), clause, &options)?;
            return Ok(Self { number, text: quotation(text.trim_end()), source: None });
        };
        let source = Some(SourceLine::at(&origin.source, origin.span.range().start));
        Ok(Self { number, text: quotation(text), source })
    }
}

pub fn number_of(clause: &Rc<Clause>, world: &World) -> Option<usize> {
    let predicate = world.program.defined(Scope::User, clause.stored.functor(clause.head())?.into())?;
    let clauses = world.program.predicate(predicate).clauses();
    clauses.iter().position(|other| Rc::ptr_eq(other, clause)).map(|position| position + 1)
}
