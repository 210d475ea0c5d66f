//! The library is read lazily and compiled on demand, so these tests look for what would only show at run time.

use std::fmt::Write;
use std::{env, fs};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FILES, clauses};
use crate::limits::Limits;
use crate::machine::table::Definition;
use crate::machine::{Entry, SystemTable, World};
use crate::program::{Clause, Indicator, Scope};
use crate::term::{Atom, Word};

fn text(Indicator { name, arity }: Indicator) -> String {
    format!("{}/{arity}", name.text())
}

fn indicator(entry: &Entry) -> Indicator {
    Indicator { name: Atom::new(entry.name), arity: entry.arity }
}

#[test]
fn every_predicate_has_one_home() {
    let (mut homes, mut faults) = (FxHashMap::default(), Vec::new());
    for file in FILES {
        for defined in clauses(file).map(|(defined, _)| defined).collect::<FxHashSet<_>>() {
            let is_exported_elsewhere = SystemTable::find(defined)
                .is_some_and(|entry| !matches!(entry.definition, Definition::Library(own) if std::ptr::eq(own, file)));
            if homes.insert(defined, file).is_some() || is_exported_elsewhere {
                faults.push(format!("{} is defined twice", text(defined)));
            }
        }
    }
    let mut listed = FxHashSet::default();
    for entry in SystemTable::entries() {
        let complaints = [
            (!listed.insert(indicator(entry)), "is in the table twice"),
            (
                matches!(entry.definition, Definition::Library(_)) && !homes.contains_key(&indicator(entry)),
                "has no clauses",
            ),
            (!entry.is_internal() && entry.help.is_empty(), "has no help"),
        ];
        faults.extend(complaints.iter().filter(|one| one.0).map(|one| format!("{} {}", text(indicator(entry)), one.1)));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The goals of a clause, each with whether it is passed as a term rather than compiled.
fn goals(clause: &Clause) -> Vec<(Indicator, bool)> {
    let (stored, mut found) = (&clause.stored, Vec::new());
    let mut pending: Vec<(Word, bool)> = vec![(clause.body(), false)];
    while let Some((goal, is_passed)) = pending.pop() {
        let Some((name, arity)) = stored.functor(goal) else { continue };
        found.push(((name, arity).into(), is_passed));
        let (positions, passes): (&[usize], bool) = match (name.text(), arity) {
            ("," | ";" | "->" | "*->", 2) => (&[0, 1], is_passed),
            ("\\+" | "once", 1) => (&[0], is_passed),
            ("call" | "ignore", 1) => (&[0], true),
            ("forall" | "call_cleanup", 2) => (&[0, 1], true),
            ("findall" | "bagof" | "setof", 3 | 4) => (&[1], true),
            ("catch", 3) => (&[0, 2], true),
            ("setup_call_cleanup", 3) => (&[0, 1, 2], true),
            _ => continue,
        };
        pending.extend(positions.iter().map(|&position| (stored.arguments(goal)[position], passes)));
    }
    found
}

#[test]
fn every_goal_reaches_the_library_s_own_predicate() {
    let mut faults = Vec::new();
    for file in FILES {
        let own: FxHashSet<Indicator> = clauses(file).map(|(defined, _)| defined).collect();
        for (caller, clause) in clauses(file) {
            for (callee, is_passed) in goals(&clause) {
                if !own.contains(&callee) && SystemTable::find(callee).is_none() {
                    faults.push(format!("{} calls the unknown {}", text(caller), text(callee)));
                } else if is_passed
                    && !SystemTable::is_helper(callee)
                    && SystemTable::find_in(Scope::User, callee).is_none_or(|it| !it.reserved && !it.is_internal())
                {
                    faults.push(format!(
                        "{} passes {}, which a program can hide or cannot see",
                        text(caller),
                        text(callee)
                    ));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// A clause that is too large to compile would run as a term, and so look up its goals like a user's.
#[test]
fn every_rule_compiles() {
    let mut program = World::new(&Limits::default()).program;
    for (defined, clause) in FILES.iter().flat_map(clauses).filter(|(_, clause)| !clause.is_fact()) {
        let id = program.id(Scope::System, defined);
        assert!(program.code_to_run(&clause, id).is_some(), "a clause of {} is too large", text(defined));
    }
}

const REFERENCE_OPENING: &str = "# Predefined predicates

Every predicate here can be called from both syntaxes, and `:help NAME` shows the same text. A program may define its
own version of any that is not marked ISO. An argument marked `+` must be known, `-` is a result, `?` may be either, `@`
is only looked at, and `:` is a goal.

This page is generated from the engine's table: `PROLOG3_BLESS=1 cargo test -p prolog3-engine reference_page` rewrites it.
";

fn reference_page() -> String {
    let entries = || SystemTable::entries().iter().filter(|entry| !entry.is_internal());
    let mut topics: Vec<&str> = entries().map(|entry| entry.topic).collect();
    topics.sort_unstable();
    topics.dedup();
    let mut page = REFERENCE_OPENING.to_owned();
    for topic in topics {
        write!(page, "\n## {topic}\n\n| predicate | ISO | what it does |\n|---|---|---|\n").unwrap();
        for entry in entries().filter(|entry| entry.topic == topic) {
            let parameters = if entry.arity == 0 { String::new() } else { format!("({})", entry.parameters) };
            let (name, iso) = (entry.name.replace('|', "\\|"), if entry.reserved { "yes" } else { "" });
            let escaped = |letter| "\\|*_<~`$".contains(letter).then_some('\\').into_iter().chain([letter]);
            let help: String = entry.help.chars().flat_map(escaped).collect();
            writeln!(page, "| `{name}{parameters}` | {iso} | {help} |").unwrap();
        }
    }
    page
}

#[test]
fn the_reference_page_lists_the_table() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/predicates.md");
    if env::var_os("PROLOG3_BLESS").is_some() {
        fs::write(path, reference_page()).unwrap();
    }
    assert!(
        fs::read_to_string(path).unwrap() == reference_page(),
        "docs/predicates.md is stale: run with PROLOG3_BLESS=1"
    );
}
