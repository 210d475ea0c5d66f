//! Projections are equivalent, irredundant, and the same in whatever order the system was posted.

use super::naive::{self, Fact};
use super::{Model, Random, seeds, solver_for, sum};

use crate::number::Number;
use crate::solver::linear::projection::Projection;
use crate::solver::linear::{Constraint, Form, Relation, Var};

/// The projection as facts. Inner variables get numbers that `name` does not give.
fn facts_of(projection: &Projection, name: impl Fn(Var) -> usize) -> Vec<Fact> {
    let name = |var: Var| if projection.inner.contains(&var) { 1000 + var.index() } else { name(var) };
    let fact = |form: &Form, defined: Option<Var>, relation| {
        let terms = form.terms.iter().cloned().chain(defined.map(|var| (var, Number::MINUS_ONE)));
        Fact::new(terms.map(|(var, factor)| (name(var), factor)).chain([(0, form.constant.clone())]), relation)
    };
    let equations = projection.definitions.iter().map(|(var, form)| fact(form, Some(*var), Relation::Equal));
    equations.chain(projection.constraints.iter().map(|each| fact(&each.form, None, each.relation))).collect()
}

fn check(system: &[Fact], onto: &[Var], projection: &Projection, name: impl Fn(Var) -> usize, seed: u64) {
    let keep: Vec<_> = onto.iter().map(|&var| name(var)).collect();
    let answer = facts_of(projection, name);
    let [truth, claim] = [system, &answer].map(|facts| naive::pieces(facts, &keep));
    assert!(truth.iter().all(|piece| naive::covered(piece, &claim)), "seed {seed}: too strong: {projection:?}");
    assert!(claim.iter().all(|piece| naive::covered(piece, &truth)), "seed {seed}: too weak: {projection:?}");
    for index in (0..answer.len()).filter(|_| projection.minimal) {
        let mut others = answer.clone();
        let fact = others.remove(index);
        assert!(naive::admits(&others, fact.negation()), "seed {seed}: redundant: {projection:?}");
    }
    let position = |var| onto.iter().position(|&other| other == var);
    for (var, form) in &projection.definitions {
        assert!(form.vars().all(|other| position(other) > position(*var)), "seed {seed}");
    }
    let has_disequation = system.iter().any(|fact| fact.relation == Relation::Differ);
    assert!(projection.inner.is_empty() || has_disequation || !projection.minimal, "seed {seed}");
}

#[test]
fn projections_of_sessions_are_exact() {
    for seed in seeds(150) {
        let mut model = Model::new(seed);
        for round in 0..3 {
            (0..8).for_each(|_| model.act());
            let mut onto = Vec::from_iter(model.now.names.keys().copied());
            model.random.shuffle(&mut onto);
            onto.truncate(1 + model.random.below(3));
            let work = if round == 1 { model.random.below(200) } else { usize::MAX };
            let projection = model.solver.project_within(&onto, work).unwrap();
            assert!(projection.minimal || round == 1);
            check(&model.now.facts, &onto, &projection, |var| model.now.names[&var], seed);
        }
    }
}

/// Systems that are dense enough for the convex hull method, with many coincidences.
#[test]
fn dense_projections_are_exact_in_any_order() {
    for seed in seeds(12) {
        let mut random = Random(seed);
        let (chosen, variables) = (1 + seed as usize % 2, 3 + seed as usize % 2 * random.below(2));
        let vars: Vec<_> = (0..variables).map(Var::from_index).collect();
        let mut system = Vec::new();
        for index in 0..13 {
            let mut terms: Vec<_> = vars.iter().map(|&var| (random.within(2), var)).collect();
            // Some systems are unbounded.
            terms[0].0 = if seed % 3 == 0 { terms[0].0.abs() } else { terms[0].0 };
            let relation = match random.below(4) {
                0 if index < 2 => Relation::Differ,
                1 => Relation::Greater,
                _ => Relation::AtLeast,
            };
            system.push(Constraint { form: sum(&terms, random.below(3) as i64 + i64::from(index > 3)), relation });
        }
        let Some(mut solver) = solver_for(variables, &system) else { continue };
        let projection = solver.project(&vars[..chosen]).unwrap();
        let whole = Projection { constraints: system.clone(), ..Projection::default() };
        let name = |var: Var| var.index() + 1;
        check(&facts_of(&whole, name), &vars[..chosen], &projection, name, seed);
        random.shuffle(&mut system);
        let other = solver_for(variables, &system).unwrap().project(&vars[..chosen]).unwrap();
        assert!(other == projection || !projection.inner.is_empty(), "seed {seed}: {projection:?} or {other:?}");
    }
}

#[test]
fn disequations_cut_faces_or_keep_an_inner_variable() {
    let [x, y, z] = [0, 1, 2].map(Var::from_index);
    let constraint = |terms: &[(i64, Var)], relation| Constraint { form: sum(terms, 0), relation };
    let project = |plane: &[(i64, Var)], onto: &[Var]| {
        let wedge = [constraint(&[(1, y)], Relation::AtLeast), constraint(&[(1, x), (-1, y)], Relation::AtLeast)];
        let system = [&wedge[..], &[constraint(plane, Relation::Differ)]].concat();
        solver_for(3, &system).unwrap().project(onto).unwrap()
    };
    assert_eq!(project(&[(1, y)], &[x]).constraints, [constraint(&[(1, x)], Relation::Greater)]);
    assert_eq!(project(&[(1, y), (1, z)], &[x]).constraints, [constraint(&[(1, x)], Relation::AtLeast)]);
    let settled = [
        constraint(&[(1, x), (-1, y)], Relation::Differ),
        Constraint { form: sum(&[(1, x), (-1, y)], 1), relation: Relation::Equal },
    ];
    assert_eq!(solver_for(2, &settled).unwrap().project(&[x]).unwrap().constraints, []);
    // Only the point x = z = 0 is missing from the half-plane.
    let punctured = project(&[(1, y), (1, z)], &[x, z]);
    assert_eq!((punctured.inner.len(), punctured.minimal), (1, true));
}
