//! `:help`.

use super::commands::{self, COMMANDS, Command};
use super::listing::Name;
use super::{Error, Event, Flow, Host, Session, View};
use crate::machine::{Entry, SystemTable};
use crate::syntax::is_word_part;
use crate::syntax::marseille::sort_named;

const OVERVIEW: &str = include_str!("overview.txt");
const GUIDES: [(&str, &str); 2] =
    [("marseille", include_str!("marseille.txt")), ("edinburgh", include_str!("edinburgh.txt"))];
/// Help on a program's own predicate shows this many clauses.
const CLAUSES_IN_HELP: usize = 20;
const LINE_WIDTH: usize = 96;

impl Session {
    pub(super) fn help(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let text = match argument {
            "" => Some(overview()),
            "predicates" => Some(predicates()),
            _ => GUIDES
                .iter()
                .find(|guide| guide.0.eq_ignore_ascii_case(argument))
                .map(|guide| guide.1.trim_end().to_owned()),
        };
        let unknown = || Error::runtime(format!("There is no help on `{argument}`.{}", self.suggestion(argument)));
        let text = text.or_else(|| self.describe(argument)).or_else(|| guide_to(argument)).ok_or_else(unknown)?;
        host.emit(Event::View(View::Text { kind: "help", text }));
        Ok(())
    }

    /// What there is to say of a command, a predicate of the program or a predefined one.
    pub(super) fn describe(&self, subject: &str) -> Option<String> {
        let name = Name::read(subject);
        let command = commands::find(subject.strip_prefix(':').unwrap_or(subject));
        let mut parts: Vec<String> =
            command.map(|command| format!("{}\n    {}", usage(command), command.help)).into_iter().collect();
        let own = self.predicates_named(&name);
        parts.extend(own.iter().filter_map(|&id| self.listing(id, CLAUSES_IN_HELP).ok()));
        let is_hidden =
            |entry: &Entry| own.iter().any(|&id| self.world.program.predicate(id).indicator.arity == entry.arity);
        let entries =
            SystemTable::public_entries().filter(|entry| name.fits(entry.name, entry.arity) && !is_hidden(entry));
        parts.extend(entries.map(|entry| match entry.parameters {
            "" => format!("{}\n    {}", entry.name, entry.help),
            parameters => format!("{}({parameters})\n    {}", entry.name, entry.help),
        }));
        (!parts.is_empty()).then(|| parts.join("\n\n"))
    }
}

/// The guide that explains a sign or a sort.
fn guide_to(subject: &str) -> Option<String> {
    let explains = |guide: &&str| guide.split([' ', ',', '\n']).any(|word| word == subject);
    let is_sign_or_sort = sort_named(subject).is_some() || !subject.contains(is_word_part);
    GUIDES
        .iter()
        .map(|guide| guide.1)
        .filter(|_| is_sign_or_sort)
        .find(explains)
        .map(|guide| guide.trim_end().to_owned())
}

fn usage(command: &Command) -> String {
    format!(":{} {}", command.name, command.usage).trim_end().to_owned()
}

fn overview() -> String {
    let width = COMMANDS.iter().map(|command| usage(command).len()).filter(|&width| width < 24).max().unwrap_or(0);
    let line = |command: &Command| match usage(command) {
        usage if usage.len() > width => format!("  {usage}\n  {:width$}  {}", "", command.help),
        usage => format!("  {usage:width$}  {}", command.help),
    };
    OVERVIEW.to_owned() + &COMMANDS.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// The names of the predefined predicates, by topic.
fn predicates() -> String {
    let mut topics: Vec<(&str, Vec<&str>)> = Vec::new();
    for entry in SystemTable::public_entries() {
        match topics.iter_mut().find(|(topic, _)| *topic == entry.topic) {
            Some((_, names)) if names.contains(&entry.name) => {}
            Some((_, names)) => names.push(entry.name),
            None => topics.push((entry.topic, vec![entry.name])),
        }
    }
    let paragraph = |(topic, names): &(&str, Vec<&str>)| {
        let mut lines = vec![(*topic).to_owned(), "  ".to_owned()];
        for name in names {
            if lines.last().is_some_and(|line| line.len() + name.len() > LINE_WIDTH) {
                lines.push("  ".to_owned());
            }
            lines.last_mut().into_iter().for_each(|line| line.extend(["  ", name]));
        }
        lines.join("\n")
    };
    topics.iter().map(paragraph).collect::<Vec<_>>().join("\n")
}
