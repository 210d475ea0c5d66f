//! One reading of a part of a cell, in one syntax.

use super::command::{self, Command};
use super::dialect::Dialect;
use super::reader::{Latitude, Reader, Setback};
use super::singletons::singletons;
use super::strings::written_string;
use super::{Cell, CellOptions, Item, MAX_DIAGNOSTICS};
use crate::limits::{Limits, Stop};
use crate::syntax::diagnostic::{Diagnostic, Failure};
use crate::syntax::scanner::Scanner;
use crate::syntax::{Sentence, Syntax, marseille};
use crate::term::Atom;

/// A part of a cell to read: from `start` to the next `:syntax` command.
pub(super) struct Task<'a> {
    pub text: &'a str,
    pub options: &'a CellOptions<'a>,
    pub limits: &'a Limits,
    pub start: usize,
    /// The syntax that is imposed, if one is.
    pub syntax: Option<Syntax>,
    pub dialect: Dialect<'a>,
}

pub(super) struct Pass<'a> {
    pub cell: Cell,
    pub position: usize,
    pub dialect: Dialect<'a>,
    /// The first sentence that did not read.
    pub setback: Option<Setback>,
    /// The setting of the `:syntax` command that ended the pass.
    pub switch: Option<Option<Syntax>>,
    syntax: Syntax,
    /// A trial is abandoned at the first sentence that does not read.
    is_trial: bool,
    is_abandoned: bool,
    has_sentences: bool,
    bytes: usize,
}

/// What ends a run of sentences.
enum Break {
    End,
    Command,
    /// A directive or query, which may change how the rest reads.
    Goal,
}

impl<'a> Task<'a> {
    pub fn read(&self, syntax: Syntax) -> Result<Pass<'a>, Stop> {
        self.run(syntax, false)
    }

    /// The Marseille reading, if every sentence reads in its full form.
    pub fn try_marseille(&self) -> Result<Option<Pass<'a>>, Stop> {
        self.run(Syntax::Marseille, true).map(|pass| (!pass.is_abandoned).then_some(pass))
    }

    fn run(&self, syntax: Syntax, is_trial: bool) -> Result<Pass<'a>, Stop> {
        let mut pass = Pass {
            cell: Cell::default(),
            position: self.start,
            dialect: self.dialect.clone(),
            setback: None,
            switch: None,
            syntax,
            is_trial,
            is_abandoned: false,
            has_sentences: false,
            bytes: 0,
        };
        while pass.switch.is_none() {
            match pass.sentences(self)? {
                Break::End => break,
                Break::Command => pass.command(self)?,
                Break::Goal => pass.obey_last_goal(),
            }
        }
        Ok(pass)
    }
}

impl Pass<'_> {
    fn sentences(&mut self, task: &Task) -> Result<Break, Stop> {
        let dialect = self.dialect.clone();
        let mut reader = Reader::new(self.syntax, task.text, &dialect, task.limits);
        let bare_is_query = task.options.bare_is_query;
        let latitude = Latitude { bare_is_query, sign_is_optional: bare_is_query && !self.is_trial };
        while self.cell.errors.len() < MAX_DIAGNOSTICS && !self.is_abandoned {
            task.limits.afford(self.bytes)?;
            let mut scanner = Scanner::new(task.text, self.position);
            // An unclosed comment is left for the reader to report.
            if scanner.skip_layout().is_ok() {
                self.position = scanner.position;
            }
            if self.position == task.text.len() {
                break;
            } else if command::starts_at(task.text, self.position) {
                return Ok(Break::Command);
            }
            match reader.item(self.position, latitude) {
                Ok(Item::Rule(fact)) if is_end_of_file(&fact) => self.position = task.text.len(),
                Ok(item) => {
                    let is_goal = self.syntax == Syntax::Edinburgh && !matches!(item, Item::Rule(_));
                    (self.position, self.has_sentences) = (reader.position(), true);
                    self.add(item, task.text);
                    if is_goal {
                        return Ok(Break::Goal);
                    }
                }
                Err(Failure::Stopped(stop)) => return Err(stop),
                Err(Failure::Syntax(_)) if self.is_trial => self.is_abandoned = true,
                Err(Failure::Syntax(error)) => self.note_setback(reader.give_up(self.position, *error)?, task.text),
            }
        }
        Ok(Break::End)
    }

    fn note_setback(&mut self, setback: Setback, text: &str) {
        self.position = setback.resume.unwrap_or(text.len());
        self.fail(setback.error.clone(), setback.ran_out);
        self.setback.get_or_insert(Setback { follows_sentences: self.has_sentences, ..setback });
    }

    fn fail(&mut self, error: Diagnostic, ran_out: bool) {
        self.cell.ran_out |= ran_out && self.cell.errors.is_empty();
        self.cell.errors.push(error);
    }

    fn obey_last_goal(&mut self) {
        if let Some(Item::Query(sentence) | Item::Directive(sentence)) = self.cell.items.last() {
            self.dialect.obey(sentence);
        }
    }

    fn command(&mut self, task: &Task) -> Result<(), Stop> {
        let usual = task.syntax.or(self.has_sentences.then_some(self.syntax));
        let Command { outcome, end, doubt } = command::read(task, &self.dialect, self.position, usual)?;
        self.position = end;
        self.warn(|| doubt);
        match outcome {
            Ok(item) => {
                if let Item::Command { name: "syntax", argument, .. } = &item {
                    self.switch = command::syntax_setting(argument);
                }
                self.add(item, task.text);
            }
            Err((error, ran_out)) => self.fail(error, ran_out),
        }
        Ok(())
    }

    fn add(&mut self, item: Item, text: &str) {
        let sentence = match &item {
            Item::Rule(sentence) | Item::Query(sentence) | Item::Directive(sentence) => Some(sentence),
            Item::Command { query, .. } => query.as_ref(),
        };
        self.bytes += size_of::<Item>() + sentence.map_or(0, |sentence| sentence.tree.bytes());
        self.warn(|| doubt(sentence?, text));
        self.cell.items.push(item);
    }

    fn warn(&mut self, warning: impl FnOnce() -> Option<Diagnostic>) {
        if self.cell.warnings.len() < MAX_DIAGNOSTICS {
            self.cell.warnings.extend(warning());
        }
    }
}

fn is_end_of_file(rule: &Sentence) -> bool {
    let head = rule.head.and_then(|head| rule.tree.functor(head));
    head == Some((Atom::END_OF_FILE, 0)) && rule.goals.is_empty() && rule.syntax == Syntax::Edinburgh
}

fn doubt(sentence: &Sentence, text: &str) -> Option<Diagnostic> {
    match sentence.syntax {
        Syntax::Marseille => marseille::lint(sentence, text),
        Syntax::Edinburgh => {
            sentence.head.and_then(|_| singletons(&sentence.tree)).or_else(|| written_string(sentence, text))
        }
    }
}
