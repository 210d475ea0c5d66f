//! Seeded random systems. Each variable leans to one kind of value, so that many systems are solvable.

use crate::system::{Binary, Constraint, NAMES, SHOWN, Term};

#[derive(Clone, Copy, PartialEq)]
enum Leaning {
    Number,
    Boolean,
    List,
    Tree,
}

const LEANINGS: [Leaning; 4] = [Leaning::Number, Leaning::Boolean, Leaning::List, Leaning::Tree];

pub struct Generator {
    state: u64,
    leanings: Vec<Leaning>,
    /// How many of the variables may be used.
    variables: usize,
    /// Whether products and concatenations occur.
    pub may_wait: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut generator = Self { state: seed, leanings: Vec::new(), variables: NAMES.len(), may_wait: false };
        let palette = [(); 3].map(|()| generator.pick(&LEANINGS));
        generator.leanings = NAMES.iter().map(|_| generator.pick(&palette)).collect();
        generator.may_wait = generator.one_in(4);
        generator
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (0..2).fold(self.state, |bits, _| (bits ^ bits >> 31).wrapping_mul(0xd6e8_feb8_6659_fd93));
        (mixed >> 32) as usize % bound
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn several<T>(&mut self, least: usize, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..least + self.below(most - least + 1)).map(|_| make(self)).collect()
    }

    pub fn system(&mut self) -> Vec<Constraint> {
        self.variables = NAMES.len();
        self.several(1, 7, Self::constraint)
    }

    /// A question about the query's variables: mostly values for some of them.
    pub fn probe(&mut self) -> Vec<Constraint> {
        self.variables = SHOWN;
        let mut probe = self.several(0, 1, Self::constraint);
        for variable in 0..SHOWN {
            if self.one_in(2) {
                let leaning = if self.one_in(8) { self.pick(&LEANINGS) } else { self.leanings[variable] };
                probe.push(Constraint::Related(Term::Variable(variable), "=", self.constant(leaning)));
            }
        }
        probe
    }

    fn constraint(&mut self) -> Constraint {
        let variable = self.below(self.variables);
        let leaning = self.leanings[variable];
        match (self.below(10), leaning) {
            (0, _) => Constraint::Sort(variable, self.sort(leaning)),
            (1 | 2, _) => {
                let leanings = self.several(2, 3, |this| this.some_leaning());
                let left = leanings.iter().map(|&leaning| self.variable(leaning)).collect();
                let right = leanings.iter().map(|&leaning| self.term(leaning, 0)).collect();
                Constraint::Related(Term::list(left, Term::Nil), "#", Term::list(right, Term::Nil))
            }
            (3..=7, Leaning::Number) | (3..=5, Leaning::List) => {
                let left = if leaning == Leaning::List {
                    Term::Length(Term::Variable(variable).into())
                } else {
                    self.term(leaning, 1)
                };
                Constraint::Related(
                    left,
                    self.pick(&["<", "<=", "<=", ">=", ">=", "=", "#"]),
                    self.term(Leaning::Number, 1),
                )
            }
            (3..=7, Leaning::Boolean) => Constraint::Related(self.operation(leaning, 1), "=", Term::Atom("1'")),
            _ => Constraint::Related(Term::Variable(variable), self.pick(&["=", "#"]), self.term(leaning, 2)),
        }
    }

    fn sort(&mut self, leaning: Leaning) -> &'static str {
        self.pick(match leaning {
            Leaning::Number => &["num", "irint", "irint", "leaf"],
            Leaning::Boolean => &["bool", "bool", "leaf"],
            Leaning::List => &["list"],
            Leaning::Tree => &["id", "char", "bool", "num", "list", "leaf"],
        })
    }

    fn some_leaning(&mut self) -> Leaning {
        let variable = self.below(self.variables);
        self.leanings[variable]
    }

    /// A constant where no variable leans that way.
    fn variable(&mut self, leaning: Leaning) -> Term {
        let is_stray = self.one_in(20);
        let fitting: Vec<usize> = (0..self.variables).filter(|&it| is_stray || self.leanings[it] == leaning).collect();
        if fitting.is_empty() { self.constant(leaning) } else { Term::Variable(self.pick(&fitting)) }
    }

    fn constant(&mut self, leaning: Leaning) -> Term {
        match leaning {
            Leaning::Number => Term::Halves(self.pick(&[-2, 0, 0, 0, 1, 2, 2, 4])),
            Leaning::Boolean => Term::Atom(self.pick(&["0'", "1'"])),
            Leaning::List => Term::list(self.several(0, 2, |this| this.constant(Leaning::Tree)), Term::Nil),
            Leaning::Tree if self.one_in(4) => {
                Term::binary(Binary::Shape, Term::Atom("ff"), self.constant(Leaning::List))
            }
            Leaning::Tree => Term::Atom(self.pick(&["aa", "aa", "aa", "ff", "'k'"])),
        }
    }

    fn term(&mut self, leaning: Leaning, depth: usize) -> Term {
        match self.below(5) {
            0 => self.constant(leaning),
            1..=2 if depth > 0 => self.operation(leaning, depth - 1),
            _ => self.variable(leaning),
        }
    }

    fn operation(&mut self, leaning: Leaning, depth: usize) -> Term {
        let binary = |this: &mut Self, operations: &[Binary]| {
            Term::binary(this.pick(operations), this.term(leaning, depth), this.term(leaning, depth))
        };
        let waits = self.may_wait && self.one_in(2);
        match leaning {
            Leaning::Number if waits => binary(self, &[Binary::Product, Binary::Product, Binary::Quotient]),
            Leaning::Number => Term::Sum(self.several(1, 2, Self::addend), self.pick(&[-1, 0, 0, 1])),
            Leaning::Boolean if self.one_in(4) => Term::Not(self.term(leaning, depth).into()),
            Leaning::Boolean => binary(self, &[Binary::And, Binary::Or, Binary::Or, Binary::Implies]),
            Leaning::List if waits => binary(self, &[Binary::Concatenation]),
            Leaning::List => Term::list(self.items(depth), self.term(leaning, 0)),
            Leaning::Tree => {
                let label = if self.one_in(2) { Term::Atom("ff") } else { self.variable(Leaning::Tree) };
                let daughters = if self.one_in(2) {
                    Term::list(self.items(depth), Term::Nil)
                } else {
                    self.term(Leaning::List, depth)
                };
                Term::binary(Binary::Shape, label, daughters)
            }
        }
    }

    fn addend(&mut self) -> (i64, Term) {
        let is_length = self.leanings.contains(&Leaning::List) && self.one_in(3);
        let term =
            if is_length { Term::Length(self.variable(Leaning::List).into()) } else { self.variable(Leaning::Number) };
        (self.pick(&[1, 1, 1, -1, -1, 2]), term)
    }

    fn items(&mut self, depth: usize) -> Vec<Term> {
        self.several(1, 2, |this| {
            let leaning = this.some_leaning();
            this.term(leaning, depth)
        })
    }
}
