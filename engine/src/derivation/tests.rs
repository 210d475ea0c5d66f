//! Properties of random pure programs, and what an observer sees.

use std::rc::Rc;

use proptest::prelude::{Just, Strategy as Generator, prop_assert, prop_assert_eq, prop_oneof};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use proptest::{collection, sample};

use super::{Derivation, Event, INFINITE, Item, Observer, Outcome, Rules, Search, Strategy, Surroundings};
use crate::limits::Limits;
use crate::machine::{Unheard, World};
use crate::program::{Clause, Origin, Scope, Source};
use crate::store::{Exporter, Store, Stored};
use crate::syntax::Syntax;
use crate::syntax::edinburgh::{self, Operators, Read, ReadOptions, WriteOptions, read_term};
use crate::term::{Atom, Word};

/// A tree with no more steps than this counts as finite.
const SMALL_TREE: u64 = 60;
/// A fair rule may need many more steps for the same tree.
const LARGE_TREE: u64 = 200_000;

/// `Head :- Body.` A query's head is a compound of the variables to show.
fn clause(text: &str) -> Clause {
    let operators = Operators::default();
    let Read::Term { tree, root, .. } =
        read_term(text, 0, &ReadOptions { indices: true, ..ReadOptions::new(&operators) }, &Limits::default())
    else {
        panic!("{text} does not read");
    };
    let (stored, homes) = Stored::from_tree(&tree, tree.children(root), Vec::new());
    let names = homes.iter().flatten().map(|&cell| (Atom::new("V"), cell as u32)).collect();
    let source = Rc::new(Source { name: String::new(), text: text.to_owned() });
    Clause::new(stored, Some(Origin { source, span: Default::default(), syntax: Syntax::Edinburgh, names }))
}

fn world(program: &[impl AsRef<str>]) -> World {
    let mut world = World::new(&Limits::default());
    world.flags.unknown = crate::machine::Unknown::Fail;
    for clause in program.iter().map(|text| clause(text.as_ref())) {
        let id = world.program.id(Scope::User, clause.stored.functor(clause.head()).unwrap().into());
        world.program.add(id, clause, false);
    }
    world
}

fn text(store: &Store, term: Word) -> String {
    let (mut exporter, operators) = (Exporter::default(), Operators::default());
    for (number, variable) in store.variables(&[term]).into_iter().enumerate() {
        exporter.name(variable, format!("_{number}"));
    }
    let root = exporter.export(store, term).unwrap();
    edinburgh::write(&exporter.tree, root, &WriteOptions::new(&operators), store.limits()).unwrap().text().to_owned()
}

/// The top of a tree that may be infinite, with its variables numbered in order.
fn sketch(store: &Store, term: Word, depth: usize, variables: &mut Vec<Word>) -> String {
    let term = store.deref(term);
    let Some((name, _)) = store.functor(term) else {
        variables.extend((!variables.contains(&term)).then_some(term));
        return format!("_{}", variables.iter().position(|&known| known == term).unwrap());
    };
    let arguments = store.arguments(term).iter().filter(|_| depth > 0);
    let arguments: Vec<String> = arguments.map(|&argument| sketch(store, argument, depth - 1, variables)).collect();
    format!("{}({})", name.text(), arguments.join(","))
}

#[derive(Debug, PartialEq)]
struct Walk {
    answers: Vec<String>,
    steps: u64,
    ends: bool,
}

fn walk(world: &mut World, query: &str, rules: Rules, budget: u64, mut observer: Option<&mut dyn Observer>) -> Walk {
    let mut derivation = Derivation::new(Rc::new(clause(query)), rules, world);
    if observer.is_some() {
        derivation = derivation.observed();
    }
    let mut answers = Vec::new();
    loop {
        let observer = observer.as_mut().map(|observer| &mut **observer as &mut dyn Observer);
        let mut around = Surroundings { world, console: &mut Unheard, observer };
        match derivation.run(budget - derivation.steps(), &mut around) {
            Outcome::Answer => {
                answers.push(sketch(&derivation.machine.store, derivation.state.variables, 4, &mut Vec::new()));
            }
            Outcome::Aborted(abort) => panic!("{abort:?}"),
            last => return Walk { answers, steps: derivation.steps(), ends: matches!(last, Outcome::Exhausted) },
        }
    }
}

fn sorted(mut answers: Vec<String>) -> Vec<String> {
    answers.sort();
    answers
}

fn term() -> impl Generator<Value = String> {
    let leaf = sample::select(&["X", "Y", "Z", "X", "Y", "a", "[]"][..]).prop_map(str::to_owned);
    leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|argument| format!("s({argument})")),
            (inner.clone(), inner).prop_map(|(head, tail)| format!("[{head}|{tail}]")),
        ]
    })
}

fn atom() -> impl Generator<Value = String> {
    prop_oneof![
        4 => (sample::select(&["p", "q"][..]), term(), term()).prop_map(|(name, a, b)| format!("{name}({a},{b})")),
        2 => term().prop_map(|argument| format!("r({argument})")),
        1 => (term(), term(), term()).prop_map(|(a, b, c)| format!("t({a},{b},{c})")),
    ]
}

fn body(least: usize) -> impl Generator<Value = String> {
    let goal = prop_oneof![
        8 => atom(),
        1 => (term(), term()).prop_map(|(left, right)| format!("({left} = {right})")),
        1 => (atom(), atom()).prop_map(|(left, right)| format!("({left} ; {right})")),
    ];
    let index = prop_oneof![Just(""), Just("[1]"), Just("[2]"), Just("[3]")];
    let goals = collection::vec((goal, index).prop_map(|(goal, index)| goal + index), least..4);
    goals.prop_map(|goals| if goals.is_empty() { "true".to_owned() } else { goals.join(", ") })
}

/// Runs a property on programs, each with a query. `PROPTEST_CASES` sets how many.
fn for_programs(property: impl Fn(&mut World, &str) -> proptest::test_runner::TestCaseResult) {
    let rule =
        (atom(), prop_oneof![Just("true".to_owned()), body(0)]).prop_map(|(head, body)| format!("{head} :- {body}."));
    let config = Config { failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let cases = (collection::vec(rule, 3..10), body(1));
    runner.run(&cases, |(program, query)| property(&mut world(&program), &format!("query :- {query}."))).unwrap();
}

const STRATEGIES: [Strategy; 6] = [
    Strategy::Stack,
    Strategy::Queue,
    Strategy::IndexedStack(2),
    Strategy::IndexedStack(4),
    Strategy::GoalTree(1),
    Strategy::GoalTree(3),
];

fn depth_first(strategy: Strategy) -> Rules {
    Rules { strategy, search: Search::Depth }
}

#[test]
fn fair_rules_end_with_the_same_answers_wherever_any_rule_ends() {
    for_programs(|world, query| {
        let mut walks = STRATEGIES.iter().map(|&strategy| walk(world, query, depth_first(strategy), SMALL_TREE, None));
        let Some(expected) = walks.find(|walk| walk.ends).map(|walk| sorted(walk.answers)) else { return Ok(()) };
        for strategy in STRATEGIES.into_iter().filter(|strategy| strategy.is_fair()) {
            let found = walk(world, query, depth_first(strategy), LARGE_TREE, None);
            prop_assert!(found.ends, "{strategy} does not end");
            prop_assert_eq!(&sorted(found.answers), &expected, "under {}", strategy);
        }
        Ok(())
    });
}

#[test]
fn every_search_walks_a_finite_tree_once() {
    for_programs(|world, query| {
        for strategy in STRATEGIES {
            let expected = walk(world, query, depth_first(strategy), SMALL_TREE, None);
            for search in [Search::Breadth, Search::Deepening].into_iter().filter(|_| expected.ends) {
                let found = walk(world, query, Rules { strategy, search }, LARGE_TREE, None);
                prop_assert_eq!((found.ends, found.steps), (true, expected.steps), "{} {:?}", strategy, search);
                prop_assert_eq!(sorted(found.answers), sorted(expected.answers.clone()));
            }
        }
        Ok(())
    });
}

/// Checks that the outline always starts with the selected goal.
struct Inspector;

impl Observer for Inspector {
    fn notice(&mut self, event: Event<'_>, derivation: &mut Derivation, _: &World) {
        let first = derivation.outline().into_iter().find_map(|line| match line.item {
            Item::Goal { id, .. } => Some(id),
            _ => None,
        });
        if let Event::Selected { goal, .. } = event {
            assert_eq!(first, Some(goal));
        }
    }
}

/// An observed derivation takes no sprint, so this compares the two paths.
#[test]
fn observing_changes_no_step() {
    for_programs(|world, query| {
        for rules in STRATEGIES.into_iter().chain([Strategy::GoalTree(INFINITE)]).map(depth_first) {
            let observed = walk(world, query, rules, SMALL_TREE, Some(&mut Inspector));
            prop_assert_eq!(walk(world, query, rules, SMALL_TREE, None), observed, "{:?}", rules);
        }
        Ok(())
    });
}

#[derive(Default)]
struct Recorder {
    lines: Vec<String>,
}

fn outline_text(derivation: &Derivation) -> String {
    let lines = derivation.outline().into_iter().map(|line| {
        let item = match line.item {
            Item::Goal { term, status, .. } => format!("{}:{status:?}", text(&derivation.machine.store, term)),
            Item::Turn { index, .. } => format!("{:?}", index.unwrap_or_default()),
            Item::Seal { purpose, .. } => format!("{purpose:?}"),
            Item::Upcoming(term) => format!("then {}", text(&derivation.machine.store, term)),
        };
        ">".repeat(line.level) + item.trim_end_matches(":Ready")
    });
    lines.collect::<Vec<_>>().join(" ")
}

impl Observer for Recorder {
    fn notice(&mut self, event: Event<'_>, derivation: &mut Derivation, _: &World) {
        self.lines.push(match event {
            Event::Selected { goal, .. } => {
                let lineage = derivation.lineage(goal);
                format!("{} of {} at {}: {}", goal.0, lineage.parent.0, lineage.depth, outline_text(derivation))
            }
            Event::Refused { refusal, .. } => format!("refused: {refusal:?}"),
            Event::Cut { pruned } => format!("cut {pruned:?}"),
            Event::Backtracked { goal } => format!("back to {}", goal.0),
            Event::Answer => "answer".to_owned(),
            _ => return,
        });
    }

    fn wants_every_clause(&self) -> bool {
        true
    }
}

fn record(program: &[&str], query: &str, strategy: Strategy) -> Vec<String> {
    let mut recorder = Recorder::default();
    walk(&mut world(program), query, depth_first(strategy), SMALL_TREE, Some(&mut recorder));
    recorder.lines
}

#[test]
fn an_observer_sees_refusals_cuts_and_lineage() {
    let program = ["p(a) :- true.", "p(b) :- q, !.", "p(_) :- true.", "q :- true.", "q :- true."];
    let expected = [
        "1 of 0 at 0: p(b)",
        "refused: Head",
        "back to 1",
        "2 of 1 at 1: q !",
        "3 of 1 at 1: !",
        "cut [GoalId(1), GoalId(2)]",
        "answer",
    ];
    assert_eq!(record(&program, "query :- p(b).", Strategy::Stack), expected);
}

#[test]
fn an_observer_sees_the_goal_tree() {
    let expected = [
        "1 of 0 at 0: p nl:Held fail",
        "4 of 1 at 1: (2, 1) >q >p >nl:Held fail",
        "3 of 0 at 0: fail (2, 2) >p >nl:Held",
    ];
    let query = "query :- p[2], nl, fail[1].";
    assert_eq!(record(&["p :- q, p.", "q :- true."], query, Strategy::GoalTree(INFINITE)), expected);
}
