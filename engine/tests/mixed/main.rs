//! Random systems that mix trees, `#`, sorts, arithmetic, Booleans, lengths, shapes and waiting constraints, solved
//! through a session and compared with a naive [`oracle`].
//!
//! Each system is posed in one of several ways that must not matter. `PROLOG3_CASES` sets how many are run, and
//! `PROLOG3_SEED` the first one's seed.

mod generate;
mod oracle;
mod polyhedron;
mod system;
mod trees;

use generate::Generator;
use prolog3_engine::{Answer, Event, Formula, Interrupter, Mode, Role, Session, Syntax};
use system::{Constraint, NAMES, SHOWN, braced};

const QUICK_CASES: u64 = 3000;
/// A projection does not find every consequence of integers, or of `#` on trees, so a few answers keep a constraint
/// that could go. They are still equivalent. At most one system in this many may do so; none of the quick ones does.
const CASES_PER_REMOVABLE: u64 = 10_000;
const REMOVABLE: &str = "a constraint can be removed";
const PROBES: usize = 4;
const SHOWN_VARIABLES: &str = "x, y, z, w";
const ALL_VARIABLES: &str = "x, y, z, w, _a, _b, _c";

type Check<T = ()> = Result<T, String>;

fn ensure(holds: bool, complaint: &str) -> Check {
    if holds { Ok(()) } else { Err(complaint.into()) }
}

/// A session, and what was said in it about the present system.
struct Engine {
    session: Session,
    log: Vec<String>,
}

impl Engine {
    /// Runs a cell, and gives its answer if it has one.
    fn run(&mut self, cell: String) -> Check<Option<Answer>> {
        let (mut events, mut found) = (Vec::new(), None);
        self.log.push(cell);
        self.session.run_cell(&self.log[self.log.len() - 1], None, &mut events);
        for event in events {
            match event {
                Event::Answer(answer) => {
                    self.log.push(format!("    {}", answer.text));
                    ensure(answer.minimal, "a small answer is not minimal")?;
                    ensure(found.replace(answer).is_none(), "there are two answers")?;
                }
                Event::Error(error) => return Err(error.text),
                _ => {}
            }
        }
        Ok(found)
    }

    fn admits(&mut self, constraints: &[&str]) -> Check<bool> {
        Ok(self.run(braced(constraints) + "?")?.is_some())
    }
}

/// The rules and the query that pose the system in one of the ways.
fn pose(system: &[Constraint], random: &mut Generator) -> (String, String) {
    let (early, late) = system.split_at(random.below(system.len() + 1));
    let rule = |name: &str, constraints: &[Constraint]| format!("{name}({ALL_VARIABLES}) ->, {};", braced(constraints));
    match random.below(6) {
        0 => (String::new(), braced(system) + "?"),
        1 => (String::new(), braced(late.iter().rev().chain(early)) + "?"),
        2 => {
            let aliases = "_p, _q, _r, _s, _t, _u, _v";
            (rule("Late", late), format!("Late({aliases}) Same(<{ALL_VARIABLES}>, <{aliases}>), {}?", braced(early)))
        }
        3 => {
            let detour = format!("Late({ALL_VARIABLES}) -> fail, {};\n", braced(random.system()));
            (detour + &rule("Late", late), format!("Late({ALL_VARIABLES}), {}?", braced(early)))
        }
        // A copy leaves behind the waiting constraints that it does not reach.
        4 if !random.may_wait => {
            let copy = format!("findall(<_p, _q, _r, _s>, All(_p, _q, _r, _s, _a, _b, _c), <<{SHOWN_VARIABLES}>>)?");
            (rule("All", system), copy)
        }
        _ => (rule("All", system), "?- 'All'(X, Y, Z, W, _, _, _).".into()),
    }
}

fn check(engine: &mut Engine, seed: u64) -> Check<bool> {
    let mut random = Generator::new(seed);
    let system = random.system();
    let (rules, query) = pose(&system, &mut random);
    let answer = engine.run(rules).and_then(|_| engine.run(query))?;
    let solutions = oracle::solutions(&system, usize::MAX);
    ensure(answer.is_some() != solutions.is_empty(), "the oracle disagrees on solvability")?;
    let Some(answer) = answer else { return Ok(false) };
    for (variable, name) in NAMES[..SHOWN].iter().enumerate() {
        let value = |trees: &trees::Trees| trees.ground_text(variable, 8);
        if let Some(forced) =
            value(&solutions[0]).filter(|it| solutions.iter().all(|other| value(other).as_ref() == Some(it)))
        {
            let binding = answer.bindings.iter().find(|binding| binding.name.eq_ignore_ascii_case(name));
            let is_ground = binding.is_some_and(|it| it.value.pieces().all(|piece| piece.0 != Role::Variable));
            ensure(is_ground, "a forced value is not explicit")?;
            ensure(with_answer(engine, &answer, format!("{{{name} = {forced}}}"))?, "a forced value is wrong")?;
        }
    }
    for _ in 0..PROBES {
        let probe = random.probe();
        let expected = !oracle::solutions(&[&system[..], &probe].concat(), 1).is_empty();
        ensure(with_answer(engine, &answer, braced(&probe))? == expected, "the answer is not equivalent")?;
    }
    // What a waiting product implies is beyond a linear solver.
    if answer.syntax == Syntax::Marseille && !answer.is_conditional() {
        check_irredundant(engine, &answer)?;
    }
    Ok(true)
}

/// Whether the answer, read back as a query, is solvable together with more constraints.
fn with_answer(engine: &mut Engine, answer: &Answer, more: String) -> Check<bool> {
    let query = match answer.syntax {
        Syntax::Marseille => format!("More({SHOWN_VARIABLES}), {}?", answer.text),
        Syntax::Edinburgh => format!("?- {}, 'More'(X, Y, Z, W).", answer.text),
    };
    engine.run(format!("More({SHOWN_VARIABLES}) ->, {more};"))?;
    Ok(engine.run(query)?.is_some())
}

/// Each constraint can be false while the others hold. A sort has no negation, so it must make some difference.
fn check_irredundant(engine: &mut Engine, answer: &Answer) -> Check {
    let equations: Vec<String> =
        answer.bindings.iter().map(|it| format!("{} = {}", it.name, it.value.text())).collect();
    let lines = answer.constraints.iter().map(Formula::text);
    let lines: Vec<&str> = lines.chain(equations.iter().map(String::as_str)).collect();
    for (position, constraint) in answer.constraints.iter().enumerate() {
        let mut others = lines.clone();
        others.remove(position);
        let is_needed = match negation(constraint) {
            Some(negation) => engine.admits(&[&others[..], &[&negation]].concat())?,
            None => {
                let mut text = |lines: &[&str]| {
                    let answer = engine.run(format!("Same(<{SHOWN_VARIABLES}>, _), {}?", braced(lines)))?;
                    Check::Ok(answer.map(|answer| answer.text))
                };
                text(&others)? != text(&lines)?
            }
        };
        ensure(is_needed, REMOVABLE)?;
    }
    Ok(())
}

fn negation(constraint: &Formula) -> Option<String> {
    const OPPOSITES: [(&str, &str); 6] = [("=", "#"), ("#", "="), ("<", ">="), ("<=", ">"), (">", "<="), (">=", "<")];
    if constraint.pieces().all(|piece| piece.0 != Role::Relation) {
        return Some(format!("~({})", constraint.text()));
    }
    let opposite = |sign| OPPOSITES.iter().find(|pair| pair.0 == sign).map(|pair| pair.1);
    constraint.pieces().map(|(role, text)| if role == Role::Relation { opposite(text) } else { Some(text) }).collect()
}

#[test]
fn mixed_systems_agree_with_the_oracle() {
    let setting = |name, default| std::env::var(name).map_or(default, |text| text.parse().expect("a whole number"));
    let (first, cases) = (setting("PROLOG3_SEED", 0), setting("PROLOG3_CASES", QUICK_CASES));
    let mut engine = Engine { session: Session::new(Mode::Notebook, Interrupter::default()), log: Vec::new() };
    engine.run("Same(x, x) ->;".into()).unwrap();
    let (mut solvable, mut faults) = (0, Vec::new());
    for seed in first..first + cases {
        engine.log.clear();
        match check(&mut engine, seed) {
            Ok(is_solvable) => solvable += u64::from(is_solvable),
            Err(fault) => {
                let (posed, rest) = engine.log.split_at(engine.log.len().min(3));
                let last = &rest[rest.len().saturating_sub(3)..];
                faults.push(format!("seed {seed}: {fault}\n{}\n…\n{}\n", posed.join("\n"), last.join("\n")));
            }
        }
    }
    let removable = faults.iter().filter(|fault| fault.contains(REMOVABLE)).count() as u64;
    println!("{cases} systems, {solvable} of them solvable, {removable} with a removable constraint");
    if removable <= cases / CASES_PER_REMOVABLE {
        faults.retain(|fault| !fault.contains(REMOVABLE));
    }
    faults.sort_by_key(String::len);
    assert!(
        faults.is_empty(),
        "{} faults; the shortest:\n\n{}",
        faults.len(),
        faults[..faults.len().min(20)].join("\n")
    );
    assert!(cases < QUICK_CASES || (cases / 4..cases * 9 / 10).contains(&solvable), "the systems are one-sided");
}
