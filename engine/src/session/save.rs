//! `:save`: the program as a file that loads again.
//!
//! The file is a cell like any other. Its first line holds a checksum of the rest, by which a later `:save` knows a
//! file that it may overwrite.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;

use super::cell::Reading;
use super::files::named_path;
use super::listing::declarations;
use super::settings::syntax_name;
use super::{Error, Event, Flow, Host, Session};
use crate::limits::Stop;
use crate::machine::Unknown;
use crate::program::{Clause, Origin, Source};
use crate::syntax::Syntax;
use crate::syntax::cell::{CellOptions, Item, read_cell};
use crate::syntax::edinburgh::{DoubleQuotes, Operators, quote_atom};

const FIRST_WORDS: &str = "% Saved by prolog3, format 1, checksum";

/// Text in which a `:syntax` line comes before each change of syntax.
#[derive(Default)]
struct Sections {
    text: String,
    syntax: Option<Syntax>,
}

impl Sections {
    fn push(&mut self, lines: &str, syntax: Syntax) {
        if !lines.is_empty() {
            self.switch(Some(syntax));
            self.text.extend([lines.trim_end(), "\n"]);
        }
    }

    fn switch(&mut self, syntax: Option<Syntax>) {
        if std::mem::replace(&mut self.syntax, syntax) != syntax {
            self.text += &format!(":syntax {}\n", syntax_name(syntax));
        }
    }
}

impl Session {
    pub(super) fn save(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let path = named_path(argument, "save")?;
        let refusal = |why: &str| Error::runtime(format!("Cannot save to {}: {why}.", path.display()));
        if path
            .extension()
            .is_some_and(|extension| ["csv", "tsv"].iter().any(|table| extension.eq_ignore_ascii_case(table)))
        {
            return Err(refusal("it would load as a table; use .p3 or .pl").into());
        }
        if path.exists() && !is_as_saved(&path) {
            return Err(refusal("it exists and is not as `:save` wrote it; remove it or choose another name").into());
        }
        let text = self.program_text().map_err(|stop| self.stopped(stop))?;
        write_atomically(&path, &(first_line(&text) + &text)).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => refusal("its folder does not exist"),
            other => refusal(&other.to_string()),
        })?;
        host.emit(Event::Note(format!("Saved the program to {}.", path.display())));
        Ok(())
    }

    fn program_text(&self) -> Result<String, Stop> {
        let mut sections = Sections::default();
        sections.push(&operator_changes(&self.world.operators), Syntax::Edinburgh);
        for id in self.world.program.user_predicates() {
            let predicate = self.world.program.predicate(id);
            sections.text.push('\n');
            sections.push(&declarations(predicate), Syntax::Edinburgh);
            for clause in predicate.clauses() {
                match clause.text() {
                    Some((text, &Origin { syntax, .. })) if self.reads_as(text, syntax, &clause)? => {
                        sections.push(text, syntax)
                    }
                    _ => sections.push(&self.portrayed(&clause)?, Syntax::Edinburgh),
                }
            }
        }
        sections.push(&self.flag_changes(), Syntax::Edinburgh);
        sections.switch(None);
        Ok(sections.text)
    }

    /// Operators or flags may have changed since the text was read.
    fn reads_as(&self, text: &str, syntax: Syntax, clause: &Clause) -> Result<bool, Stop> {
        if syntax == Syntax::Marseille {
            return Ok(true);
        }
        let options = CellOptions {
            syntax: Some(syntax),
            double_quotes: DoubleQuotes::Chars,
            ..self.cell_options(Reading::File)
        };
        let Some(Item::Rule(sentence)) = read_cell(text, &options, &self.world.limits)?.items.pop() else {
            return Ok(false);
        };
        let source = Rc::new(Source { name: String::new(), text: text.to_owned() });
        Ok(self.rule(sentence, &source).is_ok_and(|again| again.stored.cells() == clause.stored.cells()))
    }

    fn flag_changes(&self) -> String {
        let flags = &self.world.flags;
        let changes = [
            ("occurs_check", "true", flags.occurs_check),
            ("iso", "true", flags.iso),
            ("unknown", "fail", flags.unknown == Unknown::Fail),
            ("unknown", "warning", flags.unknown == Unknown::Warning),
            ("double_quotes", flags.double_quotes.name(), flags.double_quotes != DoubleQuotes::Chars),
        ];
        changes
            .iter()
            .filter(|change| change.2)
            .map(|(flag, value, _)| format!(":- set_prolog_flag({flag}, {value}).\n"))
            .collect()
    }
}

fn operator_changes(operators: &Operators) -> String {
    let (standard, own): (Vec<_>, Vec<_>) = (Operators::default().iter().collect(), operators.iter().collect());
    let removed = standard.iter().filter(|one| !own.contains(one)).map(|&(_, fixity, name)| (0, fixity, name));
    let added = own.iter().filter(|one| !standard.contains(one)).copied();
    let mut changes: Vec<_> =
        removed.chain(added).map(|(priority, fixity, name)| (priority, fixity.name(), quote_atom(name))).collect();
    changes.sort();
    changes.iter().map(|(priority, fixity, name)| format!(":- op({priority}, {fixity}, {name}).\n")).collect()
}

fn first_line(rest: &str) -> String {
    // FNV-1a, since the value must be the same in every release.
    let checksum = rest.bytes().fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    format!("{FIRST_WORDS} {checksum:08x}\n")
}

fn is_as_saved(path: &Path) -> bool {
    let text = if path.is_file() { fs::read_to_string(path).unwrap_or_default() } else { String::new() };
    text.split_once('\n').is_some_and(|(_, rest)| text.starts_with(&first_line(rest)))
}

fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let draft = path.with_extension(format!("saving-{}", std::process::id()));
    let mut file = fs::File::create_new(&draft)?;
    // A file that was made private stays so.
    let written = fs::metadata(&path).map_or(Ok(()), |old| file.set_permissions(old.permissions()));
    let written = written
        .and_then(|()| file.write_all(text.as_bytes()))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, &path));
    written.inspect_err(|_| drop(fs::remove_file(&draft)))
}
