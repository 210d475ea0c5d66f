//! The program as text.

use super::explain::indicator_text;
use super::{Error, Event, Flow, Host, Session, View};
use crate::limits::Stop;
use crate::machine::{SystemTable, edinburgh_text};
use crate::program::{Clause, Indicator, Predicate, PredicateId};
use crate::store::Store;
use crate::syntax::Syntax;
use crate::syntax::edinburgh::WriteOptions;

/// `:list` shows this many clauses of each predicate, and this many of one that is asked for by name.
const CLAUSES_IN_OVERVIEW: usize = 50;
const CLAUSES_BY_NAME: usize = 2000;

/// A predicate as a command names it: `name`, `'two words'` or `name/2`.
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub arity: Option<usize>,
}

impl<'a> Name<'a> {
    pub fn read(argument: &'a str) -> Self {
        let argument = argument
            .strip_suffix(['.', ';', '?'])
            .filter(|rest| rest.ends_with(char::is_alphanumeric))
            .unwrap_or(argument);
        let with_arity = argument.rsplit_once('/').and_then(|(name, arity)| Some((name, Some(arity.parse().ok()?))));
        let (text, arity) = with_arity.unwrap_or((argument, None));
        let unwrapped = [('\'', '\''), ('(', ')')]
            .into_iter()
            .find_map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
        Self { text: unwrapped.unwrap_or(text), arity }
    }

    pub fn fits(&self, name: &str, arity: usize) -> bool {
        self.text == name && self.arity.is_none_or(|own| own == arity)
    }
}

pub(super) fn declarations(predicate: &Predicate) -> String {
    let Indicator { name, arity } = predicate.indicator;
    let name = crate::syntax::edinburgh::quote_atom(name);
    let name = if name.starts_with(|first: char| first.is_alphabetic() || first == '\'') {
        name
    } else {
        format!("({name})").into()
    };
    let declared = [("dynamic", predicate.dynamic), ("discontiguous", predicate.accumulates)];
    declared.iter().filter(|one| one.1).map(|(what, _)| format!(":- {what}({name}/{arity}).\n")).collect()
}

impl Session {
    pub(super) fn list(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let (predicates, most) = match argument {
            "" => (self.world.program.user_predicates(), CLAUSES_IN_OVERVIEW),
            name => (self.predicates_named(&Name::read(name)), CLAUSES_BY_NAME),
        };
        if predicates.is_empty() && !argument.is_empty() {
            let name = Name::read(argument);
            let advice = match SystemTable::public_entries().any(|entry| name.fits(entry.name, entry.arity)) {
                true => format!(" It is predefined: see `:help {argument}`."),
                false => self.suggestion(argument),
            };
            return Err(Error::runtime(format!("The program does not define `{argument}`.{advice}")).into());
        }
        let listings: Result<Vec<String>, Stop> = predicates.iter().map(|&id| self.listing(id, most)).collect();
        let text = listings.map_err(|stop| self.stopped(stop))?.join("\n\n");
        let text = if text.is_empty() { "% The program is empty.".to_owned() } else { text };
        host.emit(Event::View(View::Text { kind: "list", text }));
        Ok(())
    }

    pub(super) fn predicates_named(&self, name: &Name) -> Vec<PredicateId> {
        let fits = |indicator: Indicator| name.fits(indicator.name.text(), indicator.arity);
        let mut predicates = self.world.program.user_predicates();
        predicates.retain(|&id| fits(self.world.program.predicate(id).indicator));
        predicates
    }

    /// A predicate's clauses under a comment that says where they came from.
    pub(super) fn listing(&self, id: PredicateId, most_clauses: usize) -> Result<String, Stop> {
        let predicate = self.world.program.predicate(id);
        let clauses = predicate.clauses();
        let mut sources: Vec<&str> = Vec::new();
        for source in clauses.iter().map(|clause| clause.origin.as_ref().map_or("assert", |origin| &origin.source.name))
        {
            if !sources.contains(&source) {
                sources.push(source);
            }
        }
        let syntax =
            clauses.first().and_then(|first| first.text()).map_or(Syntax::Edinburgh, |(_, origin)| origin.syntax);
        let from = if sources.is_empty() { "no clauses".to_owned() } else { format!("from {}", sources.join(", ")) };
        let mut text =
            format!("% {}, {from}\n{}", indicator_text(predicate.indicator, syntax), declarations(predicate));
        for clause in clauses.iter().take(most_clauses) {
            text += &clause.text().map_or_else(|| self.portrayed(clause), |(own, _)| Ok(own.to_owned()))?;
            text.push('\n');
        }
        if clauses.len() > most_clauses {
            text += &format!("% … and {} more; `:save FILE` writes them all.", clauses.len() - most_clauses);
        }
        Ok(text.trim_end().to_owned())
    }

    /// A clause in Edinburgh syntax, from its stored form.
    pub(super) fn portrayed(&self, clause: &Clause) -> Result<String, Stop> {
        let options = WriteOptions { number_vars: false, ..WriteOptions::new(&self.world.operators) };
        Ok(edinburgh_text(&mut Store::new(&self.world.limits), clause, &options)?.trim_end().to_owned())
    }
}
