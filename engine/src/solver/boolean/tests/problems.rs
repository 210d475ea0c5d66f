//! Problems too large for truth tables. Most run under a small memory budget, which a poor order would exceed.

use num_bigint::BigInt;

use super::table::{rows, satisfies};
use super::{Term, constant, equal, gate, var};
use crate::limits::{Interrupter, Limits, Stop};
use crate::solver::boolean::{Event, Gate, Solver, Var};

fn solver_within(megabytes: usize) -> Solver {
    let limits = Limits::default();
    limits.set_budget(megabytes << 20);
    Solver::new(&limits)
}

fn variables(solver: &mut Solver, count: usize) -> Vec<Var> {
    (0..count).map(|_| solver.variable()).collect()
}

fn post(solver: &mut Solver, formula: Term) {
    assert_eq!(solver.assert(&formula.0), Ok(true));
}

fn events(solver: &mut Solver) -> Vec<Event> {
    std::iter::from_fn(|| solver.next_event()).collect()
}

fn count(solver: &mut Solver, variables: &[Var]) -> BigInt {
    solver.count(&constant(true).0, variables).unwrap()
}

fn implies(first: Var, second: Var) -> Term {
    gate(Gate::Implies, [var(first), var(second)])
}

fn between(least: u32, most: u32, variables: &[Var]) -> Term {
    let top = Gate::Cardinality { operands: variables.len() as u32, allowed: vec![(least, most)] };
    gate(top, variables.iter().copied().map(var))
}

fn parity(variables: &[Var]) -> Term {
    Term(
        constant(false)
            .0
            .into_iter()
            .chain(variables.iter().flat_map(|&one| [Gate::Variable(one), Gate::Xor]))
            .collect(),
    )
}

fn chain(solver: &mut Solver, length: usize) -> Vec<Var> {
    let chain = variables(solver, length);
    chain.windows(2).for_each(|pair| post(solver, implies(pair[0], pair[1])));
    chain
}

#[test]
fn a_long_chain_is_counted_fixed_and_closed() {
    let mut solver = solver_within(64);
    let chain = chain(&mut solver, 30_000);
    assert_eq!(events(&mut solver), []);
    assert_eq!(count(&mut solver, &chain), 30_001.into());
    solver.push_level();
    post(&mut solver, var(chain[0]));
    assert_eq!(events(&mut solver).len(), 30_000);
    solver.pop_level();
    post(&mut solver, implies(chain[29_999], chain[0]));
    assert_eq!(events(&mut solver).len(), 29_999);
}

#[test]
fn a_chain_projects_to_its_links_in_either_direction() {
    let mut solver = solver_within(256);
    let mut chain = chain(&mut solver, 2_000);
    for _ in 0..2 {
        let projection = solver.project(&chain).unwrap();
        assert!(projection.minimal);
        assert_eq!(projection.clauses.len(), 1_999);
        chain.reverse();
    }
}

#[test]
fn one_formula_may_have_very_many_variables() {
    let mut solver = solver_within(128);
    let all = variables(&mut solver, 100_000);
    let nested = all.iter().map(|&one| Gate::Variable(one)).chain(vec![Gate::Or(2); all.len() - 1]);
    post(&mut solver, Term(nested.collect()));
    post(&mut solver, between(0, 1, &all));
    assert_eq!(count(&mut solver, &all), 100_000.into());
}

/// A ripple adder of five gates a bit, each right unless its flag is set. Returns the sum and the last carry.
fn adder(solver: &mut Solver, inputs: &[(Term, Term)], flags: &[Var]) -> Vec<Term> {
    let mut flags = flags.iter();
    let mut wire = |top: Gate, first: &Term, second: &Term| {
        let output = var(solver.variable());
        let works = equal(output.clone(), gate(top, [first.clone(), second.clone()]));
        post(solver, gate(Gate::Or(2), [var(*flags.next().unwrap()), works]));
        output
    };
    let (mut outputs, mut carry) = (Vec::new(), constant(false));
    for (x, y) in inputs {
        let (both, half) = (wire(Gate::And(2), x, y), wire(Gate::Xor, x, y));
        outputs.push(wire(Gate::Xor, &half, &carry));
        let passed = wire(Gate::And(2), &half, &carry);
        carry = wire(Gate::Or(2), &both, &passed);
    }
    outputs.push(carry);
    outputs
}

fn bit_of(word: u64, index: usize) -> Term {
    constant(word >> index & 1 == 1)
}

fn diagnose(flags_first: bool, flags_reversed: bool, inputs_known: bool) {
    let (x, y) = (0x9a3c_50f1, 0x4d21_8e67);
    let mut solver = solver_within(16);
    let flags = variables(&mut solver, 160);
    let mut listed = flags.clone();
    if flags_reversed {
        listed.reverse();
    }
    let mut input = |word, index| if inputs_known { bit_of(word, index) } else { var(solver.variable()) };
    let inputs: Vec<(Term, Term)> = (0..32).map(|index| (input(x, index), input(y, index))).collect();
    if flags_first {
        post(&mut solver, between(0, 1, &listed));
    }
    let outputs = adder(&mut solver, &inputs, &flags);
    post(&mut solver, between(0, 1, &listed));
    for (index, (first, second)) in inputs.into_iter().enumerate() {
        post(&mut solver, equal(first, bit_of(x, index)));
        post(&mut solver, equal(second, bit_of(y, index)));
    }
    for (index, output) in outputs.into_iter().enumerate() {
        post(&mut solver, equal(output, bit_of((x + y) ^ 1, index)));
    }
    // Only the two exclusive ors of the lowest bit can spoil that bit alone.
    let cleared = events(&mut solver);
    let suspects: Vec<Var> =
        flags.iter().copied().filter(|&flag| !cleared.contains(&Event::Fixed(flag, false))).collect();
    assert_eq!(suspects, flags[1..3]);
}

#[test]
fn an_adder_is_diagnosed_however_it_is_posted() {
    (0..8).for_each(|way| diagnose(way & 1 != 0, way & 2 != 0, way & 4 != 0));
}

#[test]
fn sifting_mends_an_order_that_would_explode() {
    let mut solver = solver_within(32);
    let (left, right) = (variables(&mut solver, 32), variables(&mut solver, 32));
    post(&mut solver, parity(&left));
    post(&mut solver, gate(Gate::Not, [parity(&right)]));
    left.iter().zip(&right).for_each(|(&first, &second)| post(&mut solver, implies(first, second)));
    // Each pair is 00, 01 or 11; the numbers of 01 and of 11 are both odd.
    assert_eq!(count(&mut solver, &[left, right].concat()), (BigInt::from(3).pow(32) - 1) / 4);
}

#[test]
fn seven_queens_have_forty_placements() {
    let mut solver = solver_within(16);
    let board = variables(&mut solver, 49);
    for (across, down, least) in [(0, 1, 1), (1, 0, 1), (1, 1, 0), (1, -1, 0)] {
        for line in -6..13 {
            let cells = (0..49).filter(|cell| across * (cell % 7) + down * (cell / 7) == line);
            let cells: Vec<Var> = cells.map(|cell| board[cell as usize]).collect();
            post(&mut solver, between(least.min(cells.len() as u32), 1, &cells));
        }
    }
    assert_eq!(count(&mut solver, &board), 40.into());
}

#[test]
fn a_long_parity_is_projected_with_inner_variables() {
    let mut solver = solver_within(64);
    let all = variables(&mut solver, 40);
    post(&mut solver, parity(&all));
    let projection = solver.project(&all).unwrap();
    assert!(!projection.minimal && projection.clauses.len() <= 160);
    assert!(projection.inner.iter().all(|inner| !all.contains(inner)));
    for row in rows(&all[..6]).into_iter().map(|row| (row * 0x1234_5679) % (1 << 40)) {
        let mut other = solver_within(64);
        variables(&mut other, all.len() + projection.inner.len());
        let is_solvable = projection.clauses.iter().all(|clause| {
            let (outer, inner): (Vec<_>, Vec<_>) = clause.iter().partition(|(var, _)| all.contains(var));
            let literals = inner.iter().map(|&(one, value)| equal(var(one), constant(value)));
            satisfies(&outer, row) || other.assert(&gate(Gate::Or(inner.len() as u32), literals).0).unwrap()
        });
        assert_eq!(is_solvable, row.count_ones() % 2 == 1);
    }
}

#[test]
fn a_long_loop_runs_in_constant_memory() {
    let mut solver = solver_within(1);
    let first = solver.variable();
    let mut last = first;
    solver.push_level();
    for step in 1..=20_000 {
        solver.push_level();
        let (next, alias) = (solver.variable(), solver.variable());
        post(&mut solver, implies(last, next));
        post(&mut solver, equal(var(next), var(alias)));
        events(&mut solver);
        last = alias;
        if step % 100 == 0 {
            let keep: Vec<bool> = (0..=100).map(|level| level == 0).collect();
            solver.collect(&keep, &|var| var == first || var == last);
        }
    }
    assert_eq!(solver.truth(&implies(first, last).0), Ok(Some(true)));
    assert!(solver.system.entries.len() < 250);
}

#[test]
fn a_long_search_runs_in_constant_memory() {
    let mut solver = solver_within(1);
    let all = variables(&mut solver, 24);
    post(&mut solver, between(11, 13, &all));
    for step in 0..2_000 {
        solver.push_level();
        post(&mut solver, parity(&[all[step % 23], all[step % 19], all[step % 17], all[23]]));
        solver.pop_level();
    }
    assert_eq!(count(&mut solver, &all), (2_496_144 * 2 + 2_704_156).into());
}

#[test]
fn a_stop_leaves_the_system_as_it_was() {
    let interrupter = Interrupter::default();
    let limits = Limits::new(interrupter.clone());
    limits.set_budget(1 << 20);
    let mut solver = Solver::new(&limits);
    let (chain, many) = (chain(&mut solver, 10), variables(&mut solver, 2_000));
    interrupter.interrupt();
    assert_eq!(solver.assert(&var(chain[0]).0), Err(Stop::Interrupted));
    interrupter.clear();
    assert_eq!(solver.assert(&between(1_000, 1_000, &many).0), Err(Stop::Memory));
    assert_eq!(count(&mut solver, &chain), 11.into());
    post(&mut solver, var(chain[0]));
    assert_eq!(events(&mut solver).len(), 10);
}
