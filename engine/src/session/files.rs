//! Loading programs and tables.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::cell::Reading;
use super::rules::check_definable;
use super::{Error, ErrorKind, Event, Flow, Host, Session};
use crate::program::{Clause, Indicator, Origin, Source};
use crate::store::Stored;
use crate::syntax::source::{decode, normalize, unfenced};
use crate::syntax::{Failure, Syntax, table};
use crate::term::{Atom, Node, Span, Tree};

/// What a name without an extension may stand for.
const EXTENSIONS: [&str; 2] = ["pl", "p3"];

/// The path that a command's argument names, which may be in quotes.
pub(super) fn named_path(argument: &str, command: &str) -> Result<PathBuf, Error> {
    let unquoted = ['"', '\''].into_iter().find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let name = unquoted.unwrap_or(argument);
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        _ if name.is_empty() => Err(Error::runtime(format!("`:{command}` needs the name of a file."))),
        (Some(relative), Some(home)) => Ok(home.join(relative)),
        _ => Ok(name.into()),
    }
}

impl Session {
    /// A file that another one loads is looked for beside that one first. Its syntax is its own affair.
    pub(super) fn load(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let named = named_path(argument, "load")?;
        let beside = self.loading.last().and_then(|outer| outer.parent()).map(|folder| folder.join(&named));
        let spellings = |path: PathBuf| {
            [path.clone()].into_iter().chain(
                EXTENSIONS.map(|it| path.with_extension(it)).into_iter().filter(move |_| path.extension().is_none()),
            )
        };
        let path =
            beside.into_iter().chain([named.clone()]).flat_map(spellings).find(|path| path.is_file()).unwrap_or(named);
        let syntax = self.settings.syntax.take();
        let flow = self.load_path(&path, host);
        self.settings.syntax = syntax;
        flow
    }

    pub(super) fn load_path(&mut self, path: &Path, host: &mut dyn Host) -> Flow {
        let name = path.display().to_string();
        let refusal = |why: String| Error::runtime(format!("Cannot load {name}: {why}."));
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if self.loading.contains(&identity) {
            host.emit(Event::Warning(format!("{name} is being loaded already, so it is not loaded again.")));
            return Ok(());
        }
        let decoded = decode(&self.read_bytes(path).map_err(refusal)?).map_err(refusal)?;
        decoded.note.into_iter().for_each(|note| host.emit(Event::Note(format!("{name}: {note}."))));
        let id = format!("file {}", identity.display());
        let kind = match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("csv") => table::Kind::Csv,
            Some("tsv") => table::Kind::Tsv,
            _ => {
                self.loading.push(identity);
                let flow = self.run_text(name, &decoded.text, Some(&id), Reading::File, host);
                self.loading.pop();
                return flow;
            }
        };
        let predicate = Atom::new(&normalize(&path.file_stem().unwrap_or_default().to_string_lossy()));
        self.load_table(Source { name, text: unfenced(&decoded.text).into_owned() }, kind, predicate, &id, host)
    }

    fn read_bytes(&self, path: &Path) -> Result<Vec<u8>, String> {
        use std::io::Read;
        let (mut bytes, budget) = (Vec::new(), self.settings.memory);
        let read = std::fs::File::open(path).and_then(|file| file.take(budget as u64 + 1).read_to_end(&mut bytes));
        match read {
            Ok(length) if length > budget => {
                Err("it is larger than the memory budget, which `:memory` sets".to_owned())
            }
            Ok(_) => Ok(bytes),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => Err("there is no such file".to_owned()),
            Err(error) => Err(error.kind().to_string()),
        }
    }

    fn load_table(&mut self, source: Source, kind: table::Kind, name: Atom, id: &str, host: &mut dyn Host) -> Flow {
        self.renew_budget();
        let table = table::read(&source.text, kind, &self.world.limits).map_err(|failure| match failure {
            Failure::Syntax(diagnostic) => Error::at(ErrorKind::Syntax, &diagnostic, &source).into(),
            Failure::Stopped(stop) => self.stopped(stop),
        })?;
        let indicator = Indicator { name, arity: table.rows.first().map_or(0, Vec::len) };
        check_definable(indicator, Syntax::Edinburgh).map_err(|(why, _)| {
            Error::runtime(format!("The facts of {} are named after it, but {why}", source.name))
        })?;
        table.notes.iter().for_each(|note| host.emit(Event::Note(format!("{}: {note}.", source.name))));
        // Two tables with one text are two predicates, so the text that tells cells apart is the file's id here.
        let source = Rc::new(Source { name: source.name, text: id.to_owned() });
        let mut edit = self.begin_edit(source.clone(), Some(id));
        for row in table.rows {
            let origin = Origin {
                source: source.clone(),
                span: Span::default(),
                syntax: Syntax::Edinburgh,
                names: Box::default(),
            };
            self.define(Clause::new(fact(name, row), Some(origin)), &mut edit);
        }
        self.finish_edit(edit, host);
        Ok(())
    }
}

fn fact(name: Atom, row: Vec<table::Cell>) -> Stored {
    let mut tree = Tree::default();
    let node = |cell| match cell {
        table::Cell::Number(number) => Node::Number(number),
        table::Cell::Atom(atom) => Node::Atom(atom),
    };
    let arguments: Vec<_> = row.into_iter().map(|cell| tree.make(node(cell), &[])).collect();
    let roots = [tree.make(Node::Compound(name), &arguments), tree.make(Node::Atom(Atom::TRUE), &[])];
    Stored::from_tree(&tree, &roots, Vec::new()).0
}
