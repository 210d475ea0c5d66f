//! Systems of constraints as plain data, and their Marseille text.

use std::fmt;

/// The first [`SHOWN`] are the query's variables, and the others are projected away.
pub const NAMES: [&str; 7] = ["x", "y", "z", "w", "_a", "_b", "_c"];
pub const SHOWN: usize = 4;

#[derive(Clone, Debug)]
pub enum Term {
    Variable(usize),
    /// An identifier, a character or a Boolean.
    Atom(&'static str),
    /// A number, in halves.
    Halves(i64),
    Nil,
    Cons(Box<Term>, Box<Term>),
    Sum(Vec<(i64, Term)>, i64),
    Length(Box<Term>),
    Not(Box<Term>),
    Binary(Binary, Box<Term>, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Shape,
    Concatenation,
    Product,
    Quotient,
    And,
    Or,
    Implies,
}

#[derive(Clone, Debug)]
pub enum Constraint {
    Related(Term, &'static str, Term),
    Sort(usize, &'static str),
}

impl Term {
    pub fn list(items: Vec<Self>, tail: Self) -> Self {
        items.into_iter().rev().fold(tail, |tail, item| Self::Cons(item.into(), tail.into()))
    }

    pub fn binary(operation: Binary, left: Self, right: Self) -> Self {
        Self::Binary(operation, left.into(), right.into())
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(variable) => out.write_str(NAMES[*variable]),
            Self::Atom(text) => out.write_str(text),
            Self::Halves(halves) if halves % 2 == 0 => write!(out, "({})", halves / 2),
            Self::Halves(halves) => write!(out, "({halves}/2)"),
            Self::Nil => out.write_str("<>"),
            Self::Cons(item, tail) if matches!(**tail, Self::Nil) => write!(out, "<{item}>"),
            Self::Cons(item, tail) => write!(out, "<{item}>.{tail}"),
            Self::Sum(addends, constant) => {
                out.write_str("(")?;
                addends.iter().try_for_each(|(factor, term)| write!(out, "({factor})*{term} + "))?;
                write!(out, "({constant}))")
            }
            Self::Length(list) => write!(out, "(|{list}|)"),
            Self::Not(operand) => write!(out, "(~{operand})"),
            Self::Binary(operation, left, right) => match operation {
                Binary::Shape => write!(out, "{left}[{right}]"),
                Binary::Concatenation => write!(out, "(({left}).{right})"),
                Binary::Product => write!(out, "({left}*{right})"),
                Binary::Quotient => write!(out, "({left}/{right})"),
                Binary::And => write!(out, "({left} & {right})"),
                Binary::Or => write!(out, "({left} | {right})"),
                Binary::Implies => write!(out, "({left} => {right})"),
            },
        }
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Related(left, relation, right) => write!(out, "{left} {relation} {right}"),
            Self::Sort(variable, sort) => write!(out, "{} : {sort}", NAMES[*variable]),
        }
    }
}

/// Constraints in braces.
pub fn braced(constraints: impl IntoIterator<Item = impl ToString>) -> String {
    format!("{{{}}}", constraints.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(", "))
}
