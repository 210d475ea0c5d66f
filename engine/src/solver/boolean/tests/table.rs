//! The oracle: an assignment is a word whose bits are indexed by variable id.

use crate::solver::boolean::{Gate, Literal, Projection, Var};

pub type Row = u64;

pub fn bit(var: Var) -> Row {
    1 << var.index()
}

pub fn value(row: Row, var: Var) -> bool {
    row & bit(var) != 0
}

/// Every assignment of the variables, with all others false.
pub fn rows(variables: &[Var]) -> Vec<Row> {
    variables.iter().fold(vec![0], |rows, &var| rows.iter().flat_map(|&row| [row, row | bit(var)]).collect())
}

/// The distinct assignments of some variables.
pub fn narrowed(rows: impl IntoIterator<Item = Row>, variables: &[Var]) -> Vec<Row> {
    let mask: Row = variables.iter().map(|&var| bit(var)).sum();
    let mut rows: Vec<Row> = rows.into_iter().map(|row| row & mask).collect();
    rows.sort_unstable();
    rows.dedup();
    rows
}

pub fn holds(formula: &[Gate], row: Row) -> bool {
    evaluate(formula, row).0
}

/// The value of the last subformula, and the gates before it.
fn evaluate(formula: &[Gate], row: Row) -> (bool, &[Gate]) {
    let (gate, mut rest) = formula.split_last().unwrap();
    let mut operand = || {
        let (value, before) = evaluate(rest, row);
        rest = before;
        value
    };
    let mut true_among = |count: u32| (0..count).map(|_| u32::from(operand())).sum::<u32>();
    let value = match gate {
        Gate::Constant(constant) => *constant,
        Gate::Variable(var) => value(row, *var),
        Gate::Not => !operand(),
        Gate::And(count) => true_among(*count) == *count,
        Gate::Or(count) => true_among(*count) > 0,
        Gate::Xor => true_among(2) == 1,
        Gate::Equivalent => true_among(2) != 1,
        Gate::Implies => operand() | !operand(),
        Gate::Exists(var) => operand() | holds(&formula[..formula.len() - 1], row ^ bit(*var)),
        Gate::Cardinality { operands, allowed } => {
            let total = true_among(*operands);
            allowed.iter().any(|&(least, most)| (least..=most).contains(&total))
        }
    };
    (value, rest)
}

pub fn satisfies(clause: &[Literal], row: Row) -> bool {
    clause.iter().any(|&(var, wanted)| value(row, var) == wanted)
}

/// Checks that the clauses have exactly these solutions, and that no literal and no clause can go.
pub fn check_prime_and_irredundant(projection: &Projection, onto: &[Var], solutions: &[Row]) {
    assert!(projection.minimal && projection.inner.is_empty());
    let clauses = &projection.clauses;
    let violations = |row: Row| clauses.iter().filter(|clause| !satisfies(clause, row)).count();
    assert_eq!(narrowed(rows(onto).into_iter().filter(|&row| violations(row) == 0), onto), solutions);
    for clause in clauses {
        assert!(
            rows(onto).iter().any(|&row| !satisfies(clause, row) && violations(row) == 1),
            "{clause:?} is redundant"
        );
        for dropped in 0..clause.len() {
            let shorter = [&clause[..dropped], &clause[dropped + 1..]].concat();
            assert!(solutions.iter().any(|&row| !satisfies(&shorter, row)), "{clause:?} is not prime");
        }
    }
}
