//! What a goal's name stands for, and how much it cares about the order of goals.

use crate::machine::Test;
use rustc_hash::FxHashMap;

use super::Derivation;
use crate::machine::{Definition, Entry, SystemTable, World};
use crate::program::body::Goals;
use crate::program::{Indicator, PredicateId, Scope};
use crate::store::Store;
use crate::term::Word;

/// How many goals inside a construct are looked at. The goal of a library predicate may be an infinite tree.
const MOST_INSPECTED_GOALS: usize = 1000;

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Cut,
    /// `,` or a goal with an index.
    Body,
    /// `;`, `->` or `*->`.
    Branching,
    Call,
    Catch,
    FairNegation,
    /// Its clauses are applied one by one.
    Clauses(PredicateId),
    /// A library predicate that calls goals. Its clauses are applied unseen, so that the goals obey the strategy.
    Library(PredicateId),
    /// A built-in with at most one solution.
    Test(Test),
    /// The machine runs it, or says that it is unknown.
    Compiled(PredicateId),
}

/// What a goal does besides logic, by rising need of the standard order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Nature {
    Logical,
    /// Waits until its expressions are ground.
    Arithmetic,
    /// Must not overtake an effect in its body: a dynamic predicate, or the `fail` that drives a loop.
    Follower,
    /// A library relation such as `append/3`. Called too early it has endless solutions, and each is only one step.
    Relation,
    /// Its outcome depends on how far its variables are bound.
    Inspection,
    Output,
    /// Reads or changes what backtracking does not restore.
    Change,
}

#[derive(Clone, Copy)]
struct Name {
    /// The program's predicate of this name, which hides the system's once it is defined.
    own: Option<PredicateId>,
    meaning: Meaning,
    nature: Nature,
}

/// The names met so far, in the program and in the library.
#[derive(Default)]
pub(super) struct Meanings(FxHashMap<(Indicator, Scope), Name>);

impl Derivation {
    pub(super) fn meaning(&mut self, indicator: Indicator, scope: Scope, world: &mut World) -> (Meaning, Nature) {
        let is_fair = self.rules.strategy.is_fair();
        let name = *self.meanings.0.entry((indicator, scope)).or_insert_with(|| name(indicator, scope, is_fair, world));
        match name.own.map(|id| (id, world.program.predicate(id))).filter(|(_, predicate)| predicate.is_defined()) {
            Some((id, own)) => (Meaning::Clauses(id), if own.dynamic { Nature::Follower } else { Nature::Logical }),
            None => (name.meaning, name.nature),
        }
    }

    /// The most demanding nature of a goal of the program and the goals written inside it.
    pub(super) fn nature_of_construct(&mut self, goal: Word, world: &mut World) -> Nature {
        let (mut pending, mut most) = (Goals::from_elem(goal, 1), Nature::Logical);
        for _ in 0..MOST_INSPECTED_GOALS {
            let Some(term) = pending.pop() else { break };
            let Some(functor) = self.machine.store.functor(term) else { continue };
            let (meaning, nature) = self.meaning(functor.into(), Scope::User, world);
            most = most.max(nature);
            if matches!(
                meaning,
                Meaning::Body | Meaning::Branching | Meaning::Call | Meaning::Catch | Meaning::Library(_)
            ) {
                pending.extend_from_slice(self.machine.store.arguments(term));
            }
        }
        most
    }
}

fn name(indicator: Indicator, scope: Scope, is_fair: bool, world: &mut World) -> Name {
    let (id, entry) = (world.program.id(scope, indicator), SystemTable::find_in(scope, indicator));
    let meaning = match (indicator.name.text(), indicator.arity, entry) {
        ("!", 0, _) => Meaning::Cut,
        ("," | "$indexed", 2, _) => Meaning::Body,
        (";" | "->" | "*->", 2, _) => Meaning::Branching,
        ("call", _, Some(_)) => Meaning::Call,
        ("catch", 3, _) => Meaning::Catch,
        ("not", 1, _) if is_fair && scope == Scope::User => Meaning::FairNegation,
        ("true", 0, _) => Meaning::Test(|_, _| Ok(true)),
        ("fail" | "false", 0, _) => Meaning::Test(|_, _| Ok(false)),
        ("=", 2, _) => Meaning::Test(|context, sides| Ok(context.store.unify(sides[0], sides[1]))),
        (.., Some(entry)) => predefined(entry, indicator, scope, world),
        (.., None) if scope == Scope::System && world.is_known(id) => Meaning::Clauses(id),
        (.., None) if SystemTable::is_helper(indicator) => helper(indicator, world).unwrap_or(Meaning::Compiled(id)),
        (.., None) => Meaning::Compiled(id),
    };
    Name { own: (scope == Scope::User).then_some(id), meaning, nature: entry.map_or(Nature::Logical, nature) }
}

fn predefined(entry: &Entry, indicator: Indicator, scope: Scope, world: &mut World) -> Meaning {
    let id = world.program.id(Scope::System, indicator);
    match entry.definition {
        Definition::Builtin(_) => entry.test().map_or(Meaning::Compiled(id), Meaning::Test),
        Definition::Library(_) if !entry.parameters.contains(':') || !world.is_known(id) => Meaning::Compiled(id),
        // A grammar is part of the program: it takes turns, and is searched in the chosen order.
        Definition::Library(_) if scope == Scope::System || entry.name == "phrase" => Meaning::Clauses(id),
        Definition::Library(_) => Meaning::Library(id),
    }
}

/// A predicate of the library that it passes as a term, as coroutines do. It may call the program's goals.
fn helper(indicator: Indicator, world: &World) -> Option<Meaning> {
    world.program.defined(Scope::System, indicator).map(Meaning::Library)
}

const INPUT_MODES: [char; 3] = ['+', '@', ':'];
const ARITHMETIC: &[&str] = &["is", "<", ">", "=<", ">=", "=:=", "=\\="];
const LOGICAL: &[&str] = &[
    ",",
    ";",
    "=",
    "call",
    "not",
    "phrase",
    "dif",
    "eq",
    "freeze",
    "geler",
    "when",
    "delay",
    "suspendre",
    "{}",
    "sat",
];
/// How the names of predefined predicates start.
const OUTPUT: &[&str] = &[
    "write", "print", "put_", "nl", "tab", "display", "format", "out", "line", "portray", "listing", "draw", "flush_",
];
const CHANGES: &[&str] =
    &["assign", "val", "flag", "set_", "throw", "halt", "with_output_to", "setup_call", "call_cleanup"];
const CHANGING_TOPICS: &[&str] = &[
    "Database",
    "Flags and operators",
    "Global variables",
    "Loading",
    "Random numbers",
    "Input and output",
    "Streams",
    "Time",
];

/// The modes in a predicate's help tell whether it needs some arguments known.
fn nature(entry: &Entry) -> Nature {
    let starts_with_any = |prefixes: &[&str]| prefixes.iter().any(|prefix| entry.name.starts_with(prefix));
    match entry.name {
        "fail" | "false" => Nature::Follower,
        name if ARITHMETIC.contains(&name) => Nature::Arithmetic,
        name if LOGICAL.contains(&name) => Nature::Logical,
        _ if starts_with_any(OUTPUT) => Nature::Output,
        _ if starts_with_any(CHANGES) || CHANGING_TOPICS.contains(&entry.topic) => Nature::Change,
        _ if entry.parameters.contains(INPUT_MODES) => Nature::Inspection,
        _ if entry.arity > 0 && entry.test().is_none() => Nature::Relation,
        _ => Nature::Logical,
    }
}

/// The arguments that a goal needs known: by the modes in its help, or else all.
pub(super) fn inputs(store: &Store, goal: Word) -> Goals {
    let entry = store.functor(goal).and_then(|functor| SystemTable::find(functor.into()));
    let Some(entry) = entry.filter(|entry| nature(entry) == Nature::Inspection) else {
        return Goals::from_elem(goal, 1);
    };
    let modes = entry.parameters.split(',').map(|parameter| parameter.trim_start().starts_with(INPUT_MODES));
    store.arguments(goal).iter().zip(modes).filter(|(_, is_input)| *is_input).map(|(&argument, _)| argument).collect()
}
