//! Formulas as mathematics, before the choice between HTML and LaTeX.
//!
//! Marseille formulas get the paper's signs, which the reader accepts, so what is copied from a page still reads.
//! An Edinburgh operator is an atom like any other and keeps its spelling, except in the braces of a constraint.

use prolog3_engine::{Answer, Binding, Formula, Role, Syntax};

/// Fractions with longer parts stay on one line, where they can wrap.
const LONGEST_STACKED_FRACTION: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Variable(String),
    /// An identifier, or an operator that keeps its spelling.
    Name(String),
    /// Quoted text.
    Text(String),
    /// Digits, brackets, spaces and mathematical signs.
    Sign(String),
    /// `bar` is how the syntax writes it. `bracketed` ones are coefficients, whose brackets stacking makes needless.
    Fraction {
        numerator: String,
        bar: char,
        denominator: String,
        bracketed: bool,
    },
    Exponent(String),
}

impl Symbol {
    pub fn sign(text: impl Into<String>) -> Self {
        Self::Sign(text.into())
    }

    /// A number as it is printed in either syntax.
    pub fn number(text: &str) -> Vec<Self> {
        let magnitude = text.trim_start_matches('-');
        let minus = (magnitude.len() < text.len()).then(|| Self::sign("−"));
        let fraction = ['/', 'r'].into_iter().filter(|_| text.len() <= LONGEST_STACKED_FRACTION).find_map(|bar| {
            let (numerator, denominator) = magnitude.split_once(bar)?;
            Some(Self::Fraction { numerator: numerator.into(), bar, denominator: denominator.into(), bracketed: false })
        });
        minus.into_iter().chain([fraction.unwrap_or_else(|| Self::sign(magnitude))]).collect()
    }
}

/// A variable's name in the parts that are set differently: `x`, `1` and `′` for `x1'`.
pub fn variable_parts(name: &str) -> (&str, &str, String) {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = if stem.ends_with('_') { unprimed } else { stem };
    (stem, &unprimed[stem.len()..], "′".repeat(name.len() - unprimed.len()))
}

/// One line of a system, cut where the lines are aligned. Without a relation, all of it is on the right.
#[derive(Default)]
pub struct Line {
    pub left: Vec<Symbol>,
    pub relation: Vec<Symbol>,
    pub right: Vec<Symbol>,
}

impl Line {
    pub fn binding(binding: &Binding, syntax: Syntax) -> Self {
        let left = vec![Symbol::Variable(binding.name.clone())];
        Self { left, relation: vec![Symbol::sign("=")], right: term(&binding.value, syntax) }
    }

    pub fn constraint(formula: &Formula, syntax: Syntax) -> Self {
        let all: Vec<Piece<'_>> = formula.pieces().collect();
        let (pieces, signs) = match (syntax, all.as_slice()) {
            (Syntax::Edinburgh, [(_, "{"), inside @ .., (_, "}")]) => (inside, Signs::Arithmetic),
            _ => (all.as_slice(), Signs::of(syntax)),
        };
        let side = |pieces| symbols(trimmed(pieces), signs);
        match main_relation(pieces) {
            Some(at) => {
                Self { left: side(&pieces[..at]), relation: side(&pieces[at..=at]), right: side(&pieces[at + 1..]) }
            }
            None => Self { right: side(pieces), ..Self::default() },
        }
    }

    /// What an answer says beyond its values.
    pub fn remaining(answer: &Answer) -> impl Iterator<Item = Self> {
        answer.constraints.iter().chain(&answer.waiting).map(|formula| Self::constraint(formula, answer.syntax))
    }

    /// The line as running text.
    pub fn joined(&self) -> Vec<Symbol> {
        let space = Vec::from_iter((!self.relation.is_empty()).then(|| Symbol::sign(" ")));
        [&self.left[..], &space, &self.relation, &space, &self.right].concat()
    }
}

pub fn term(formula: &Formula, syntax: Syntax) -> Vec<Symbol> {
    symbols(&formula.pieces().collect::<Vec<_>>(), Signs::of(syntax))
}

type Piece<'a> = (Role, &'a str);

/// Which operators become mathematical signs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Signs {
    Paper,
    Arithmetic,
    None,
}

impl Signs {
    fn of(syntax: Syntax) -> Self {
        if syntax == Syntax::Marseille { Self::Paper } else { Self::None }
    }

    fn symbol(self, role: Role, text: &str) -> Symbol {
        let spelling = text.trim();
        let sign = match (self, role, spelling) {
            (Self::None, ..) => return Symbol::Name(text.to_owned()),
            (Self::Paper, Role::ListBracket, "<") => "⟨",
            (Self::Paper, Role::ListBracket, ">") => "⟩",
            (_, _, "<=" | "=<") => "≤",
            (_, _, ">=") => "≥",
            (_, _, "#" | "=\\=") => "≠",
            (_, _, "-") => "−",
            (_, _, "*") => "×",
            (Self::Paper, _, "~") => "¬",
            (Self::Paper, _, "&") => "∧",
            (Self::Paper, _, "|") => "∨",
            (Self::Paper, _, "=>") => "⇒",
            (Self::Paper, _, "<=>") => "≡",
            (Self::Paper, _, ".") => "•",
            _ => spelling,
        };
        Symbol::Sign(text.replacen(spelling, sign, 1))
    }
}

fn symbols(pieces: &[Piece<'_>], signs: Signs) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    let mut rest = pieces;
    while let [(role, text), after @ ..] = rest {
        if let [(_, "("), (Role::Number, number), (_, ")"), (Role::Variable, _), ..] = rest {
            symbols.extend(coefficient(number));
            rest = &rest[3..];
            continue;
        }
        if let (Signs::Arithmetic, [(Role::Number, number), (_, "*"), (Role::Variable, _), ..]) = (signs, rest) {
            symbols.extend(Symbol::number(number));
            rest = &rest[2..];
            continue;
        }
        let follows_operand = pieces[..pieces.len() - rest.len()].last().is_some_and(ends_operand);
        match role {
            Role::Variable => symbols.push(Symbol::Variable((*text).to_owned())),
            Role::Number => symbols.extend(Symbol::number(text)),
            Role::Truth => symbols.push(Symbol::sign(text.replace('\'', "′"))),
            // What is printed tight gets the room that it has in mathematics.
            Role::Operator | Role::Relation if signs != Signs::None && follows_operand && *text != "/" => {
                let space = if matches!(after, [(_, " "), ..]) { "" } else { " " };
                symbols.push(signs.symbol(*role, &format!(" {text}{space}")));
            }
            Role::Operator | Role::Relation | Role::ListBracket => symbols.push(signs.symbol(*role, text)),
            Role::Punctuation if *text == "," => symbols.push(Symbol::sign(", ")),
            Role::Punctuation => symbols.push(Symbol::sign(*text)),
            Role::Name if !text.starts_with('\'') => symbols.push(Symbol::Name((*text).to_owned())),
            _ => symbols.push(Symbol::Text((*text).to_owned())),
        }
        rest = after;
    }
    symbols
}

fn ends_operand(&(role, text): &Piece<'_>) -> bool {
    match role {
        Role::Punctuation | Role::ListBracket => matches!(text, ")" | "]" | ">"),
        _ => !matches!(role, Role::Operator | Role::Relation),
    }
}

/// The `(31/10)` of `(31/10)i`.
fn coefficient(number: &str) -> Vec<Symbol> {
    let mut symbols = Symbol::number(number);
    match symbols.last_mut() {
        Some(Symbol::Fraction { bracketed, .. }) => *bracketed = true,
        _ => symbols = [vec![Symbol::sign("(")], symbols, vec![Symbol::sign(")")]].concat(),
    }
    symbols
}

fn trimmed<'a, 'b>(mut pieces: &'a [Piece<'b>]) -> &'a [Piece<'b>] {
    while let [(_, " "), rest @ ..] | [rest @ .., (_, " ")] = pieces {
        pieces = rest;
    }
    pieces
}

/// The first relation or implication outside all brackets.
fn main_relation(pieces: &[Piece<'_>]) -> Option<usize> {
    let mut depth = 0_isize;
    pieces.iter().position(|&(role, text)| {
        if role == Role::Punctuation {
            depth += text.matches(['(', '[', '{']).count() as isize - text.matches([')', ']', '}']).count() as isize;
        }
        depth == 0 && (role == Role::Relation || role == Role::Operator && matches!(text.trim(), "=>" | "<=>"))
    })
}
