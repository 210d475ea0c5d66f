//! Larger problems: their answers, and the effort and memory that they take.

use std::collections::BTreeMap;

use super::{Random, sum};
use crate::limits::{Interrupter, Limits, Stop};

use crate::solver::linear::Relation::{AtLeast, Differ, Equal, Greater};
use crate::solver::linear::{Bound, Direction, Relation, Solver, Var};

fn post(solver: &mut Solver, terms: &[(i64, Var)], constant: i64, relation: Relation) {
    assert_eq!(solver.assert(&sum(terms, constant), relation), Ok(true));
}

fn variables(solver: &mut Solver, count: usize) -> Vec<Var> {
    (0..count).map(|_| solver.variable()).collect()
}

fn count_fixed(solver: &mut Solver) -> usize {
    std::iter::from_fn(|| solver.next_fixed()).count()
}

#[derive(Clone, Copy, Debug)]
enum Link {
    Order,
    Gap,
    Successor,
    Sum,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    FixFirst,
    FixLast,
    FixAll,
    Squeeze,
    Contradict,
    Minimize,
    ProjectEnds,
}

/// The work that it takes to post a chain and then to use it.
fn chain(length: usize, link: Link, ending: Ending, backwards: bool, bounded: bool) -> usize {
    let solver = &mut Solver::new(&Limits::default());
    let xs = variables(solver, length);
    let (first, last, span) = (xs[0], xs[length - 1], length as i64 - 1);
    xs.iter().filter(|_| bounded).for_each(|&x| post(solver, &[(1, x)], 0, AtLeast));
    for index in (1..length).map(|index| if backwards { length - index } else { index }) {
        let rise = [(1, xs[index]), (-1, xs[index - 1])];
        match link {
            Link::Order => post(solver, &rise, 0, Greater),
            Link::Gap => post(solver, &rise, -1, AtLeast),
            Link::Successor => post(solver, &rise, -1, Equal),
            Link::Sum => {
                let summand = solver.variable();
                post(solver, &[(1, summand)], -1, AtLeast);
                post(solver, &[rise[0], rise[1], (-1, summand)], 0, Equal);
            }
        }
    }
    let extent = [(1, last), (-1, first)];
    let least = if matches!(link, Link::Order) { 0 } else { span };
    match ending {
        Ending::FixFirst => post(solver, &[(1, first)], -5, Equal),
        Ending::FixLast => post(solver, &[(1, last)], -span - 5, Equal),
        Ending::FixAll => (0..).zip(&xs).for_each(|(value, &x)| post(solver, &[(1, x)], -value, Equal)),
        Ending::Squeeze => {
            post(solver, &[(1, first)], 0, Equal);
            post(solver, &[(1, last)], -span, Equal);
            assert!(count_fixed(solver) >= if least == 0 { 2 } else { length });
        }
        Ending::Contradict => assert_eq!(solver.entails(&sum(&extent, 0), Greater), Ok(true)),
        Ending::Minimize => {
            let bound = solver.optimum(&sum(&extent, 0), Direction::Minimize).unwrap().unwrap();
            assert_eq!((bound.value, bound.reached), (least.into(), least > 0));
        }
        Ending::ProjectEnds => {
            let projection = solver.project(&[first, last]).unwrap();
            assert_eq!(projection.definitions.len() + projection.constraints.len(), 1 + usize::from(bounded));
        }
    }
    solver.table.work
}

#[test]
fn chains_take_linear_work() {
    use Ending::{Contradict, FixAll, FixFirst, FixLast, Minimize, ProjectEnds, Squeeze};
    for link in [Link::Order, Link::Gap, Link::Successor, Link::Sum] {
        for ending in [FixFirst, FixLast, FixAll, Squeeze, Contradict, Minimize, ProjectEnds] {
            for (backwards, bounded) in [(false, false), (false, true), (true, false), (true, true)] {
                let [short, long] = [60, 240].map(|length| chain(length, link, ending, backwards, bounded));
                assert!(long < 6 * short, "{link:?} {ending:?} {backwards} {bounded}: {short}, then {long}");
            }
        }
    }
}

#[test]
fn running_sums_stay_sparse_and_exact() {
    let solver = &mut Solver::new(&Limits::default());
    let xs = variables(solver, 1000);
    let mut totals = vec![solver.define(&sum(&[], 0)).unwrap()];
    for (index, &x) in xs.iter().enumerate() {
        post(solver, &[(1, x)], 0, AtLeast);
        post(solver, &[(-1, x)], 9, AtLeast);
        totals.push(solver.define(&sum(&[(1, totals[index]), (1, x)], 0)).unwrap());
    }
    assert_eq!(solver.bounds(totals[1000]), Ok((Some(0.into()), Some(9000.into()))));
    post(solver, &[(1, totals[1000])], -9000, Equal);
    let fixed = BTreeMap::from_iter(std::iter::from_fn(|| solver.next_fixed()));
    assert!((0..).zip(&totals).all(|(count, total)| fixed[total] == (9 * count).into()));
    assert!(solver.table.work < 100 * xs.len());
}

#[test]
fn an_assignment_problem_has_its_known_optimum() {
    const SIZE: usize = 12;
    let solver = &mut Solver::new(&Limits::default());
    let shares = variables(solver, SIZE * SIZE);
    shares.iter().for_each(|&share| post(solver, &[(1, share)], 0, AtLeast));
    for line in 0..SIZE {
        post(solver, &Vec::from_iter((0..SIZE).map(|other| (-1, shares[line * SIZE + other]))), 1, AtLeast);
        post(solver, &Vec::from_iter((0..SIZE).map(|other| (1, shares[other * SIZE + line]))), -1, AtLeast);
    }
    // By the rearrangement inequality, the cheapest way pairs the largest with the smallest.
    let costs = shares.iter().enumerate().map(|(cell, &share)| ((cell / SIZE * (cell % SIZE)) as i64, share));
    let least = (0..SIZE).map(|line| (line * (SIZE - 1 - line)) as i64).sum::<i64>();
    let optimum = solver.optimum(&sum(&Vec::from_iter(costs), 0), Direction::Minimize);
    assert_eq!(optimum, Ok(Some(Bound { value: least.into(), reached: true })));
}

#[test]
fn a_cross_polytope_casts_an_octahedron() {
    let solver = &mut Solver::new(&Limits::default());
    let xs = variables(solver, 6);
    for signs in 0..64 {
        let terms = Vec::from_iter(xs.iter().enumerate().map(|(bit, &x)| (1 - 2 * (signs >> bit & 1), x)));
        post(solver, &terms, 1, if signs == 0 { Greater } else { AtLeast });
    }
    let shadow = solver.project(&xs[..3]).unwrap().constraints;
    let strict = Vec::from_iter(shadow.iter().filter(|facet| facet.relation == Greater).map(|facet| &facet.form));
    assert_eq!((shadow.len(), strict), (8, vec![&sum(&[(1, xs[0]), (1, xs[1]), (1, xs[2])], 1)]));
}

#[test]
fn a_settling_loop_runs_in_constant_memory() {
    let limits = Limits::default();
    let solver = &mut Solver::new(&limits);
    let [mut counter, mut previous] = [solver.variable(), solver.variable()];
    solver.push_level();
    let mut peaks = Vec::new();
    for _ in 0..20 {
        for step in 0..50 {
            solver.push_level();
            let [settled, loose] = [solver.variable(), solver.variable()];
            counter = solver.define(&sum(&[(1, counter)], 1)).unwrap();
            post(solver, &[(1, settled), (-1, loose)], 0, Greater);
            post(solver, &[(1, settled), (-1, previous)], 0, Differ);
            post(solver, &[(1, previous)], -step, Equal);
            assert_eq!(solver.next_fixed(), Some((previous, step.into())));
            previous = settled;
        }
        solver.collect(&Vec::from_iter((0..=50).map(|level| level == 0)), &|var| var == counter || var == previous);
        peaks.push(limits.take_peak());
    }
    assert!(peaks[19] <= peaks[3] + peaks[3] / 10, "{peaks:?}");
}

fn dense(limits: &Limits, inequalities: usize, dimensions: usize) -> (Solver, Vec<Var>) {
    let (mut solver, mut random) = (Solver::new(limits), Random(1));
    let xs = variables(&mut solver, dimensions);
    for index in 0..inequalities {
        let terms: Vec<_> = xs.iter().map(|&x| (random.within(9), x)).collect();
        post(&mut solver, &terms, 50 + random.within(40), if index % 4 == 0 { Greater } else { AtLeast });
    }
    (solver, xs)
}

#[test]
fn an_interrupted_projection_leaves_the_system_whole() {
    let interrupter = Interrupter::default();
    let (mut solver, xs) = dense(&Limits::new(interrupter.clone()), 12, 5);
    let before = solver.project(&xs[..2]);
    interrupter.interrupt();
    assert_eq!(solver.project(&xs[..2]), Err(Stop::Interrupted));
    interrupter.clear();
    assert_eq!(solver.project(&xs[..2]), before);
}
