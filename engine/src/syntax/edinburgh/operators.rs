//! The operator table.

use rustc_hash::FxHashMap;

use crate::term::Atom;

pub const MAX_PRIORITY: u16 = 1200;
pub(super) const ARGUMENT_PRIORITY: u16 = 999;
/// The priority of `=` and its like, and of a goal with an index.
pub(super) const RELATION_PRIORITY: u16 = 700;

type Declarations = &'static [(u16, Fixity, &'static str)];

/// ISO's table, with the operators that SWI-Prolog programs take for granted.
const STANDARD: Declarations = &[
    (1200, Fixity::Xfx, ":- --> =>"),
    (1200, Fixity::Fx, ":- ?-"),
    (1150, Fixity::Fx, "dynamic discontiguous initialization multifile meta_predicate module_transparent"),
    (1150, Fixity::Fx, "public table thread_local volatile"),
    (1100, Fixity::Xfy, ";"),
    (1050, Fixity::Xfy, "-> *->"),
    (1000, Fixity::Xfy, ","),
    (900, Fixity::Fy, "\\+"),
    (800, Fixity::Xfx, ":="),
    (700, Fixity::Xfx, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >= =@= \\=@= as >:< :<"),
    (600, Fixity::Xfy, ":"),
    (500, Fixity::Yfx, "+ - /\\ \\/"),
    (400, Fixity::Yfx, "* / // rem mod div << >> rdiv xor"),
    (200, Fixity::Xfx, "**"),
    (200, Fixity::Xfy, "^"),
    (200, Fixity::Fy, "- + \\"),
];

const LIBRARIES: &[(&str, Declarations)] = &[("clpb", &[(300, Fixity::Fy, "~"), (500, Fixity::Yfx, "#")])];

/// Where an operator stands, and on which side it takes an operand of its own priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Fixity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Fx => "fx",
            Self::Fy => "fy",
            Self::Xfx => "xfx",
            Self::Xfy => "xfy",
            Self::Yfx => "yfx",
            Self::Xf => "xf",
            Self::Yf => "yf",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        let all = [Self::Fx, Self::Fy, Self::Xfx, Self::Xfy, Self::Yfx, Self::Xf, Self::Yf];
        all.into_iter().find(|fixity| fixity.name() == name)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operator {
    pub priority: u16,
    fixity: Fixity,
}

impl Operator {
    /// What a bar between two goals is while it has no declaration: another way to write `;`.
    pub const UNDECLARED_BAR: Self = Self { priority: 1100, fixity: Fixity::Xfy };

    /// The highest priority of its left operand.
    pub fn left(self) -> u16 {
        self.priority - u16::from(!matches!(self.fixity, Fixity::Yfx | Fixity::Yf))
    }

    /// The highest priority of its right operand.
    pub fn right(self) -> u16 {
        self.priority - u16::from(!matches!(self.fixity, Fixity::Xfy | Fixity::Fy))
    }
}

/// All that one atom is as an operator.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Uses {
    pub prefix: Option<Operator>,
    pub infix: Option<Operator>,
    pub postfix: Option<Operator>,
}

impl Uses {
    fn all(self) -> impl Iterator<Item = Operator> {
        [self.prefix, self.infix, self.postfix].into_iter().flatten()
    }

    pub fn is_operator(self) -> bool {
        self.all().next().is_some()
    }
}

/// Why `op/3` refuses a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OperatorError {
    /// `domain_error(operator_priority, _)`.
    #[error("an operator's priority is at most 1200")]
    Priority,
    /// `permission_error(modify, operator, _)`.
    #[error("the comma cannot be redeclared")]
    Modify,
    /// `permission_error(create, operator, _)`.
    #[error("this name cannot be such an operator")]
    Create,
}

#[derive(Clone, Debug)]
pub struct Operators(FxHashMap<Atom, Uses>);

impl Default for Operators {
    fn default() -> Self {
        let mut operators = Self(FxHashMap::default());
        operators.declare(STANDARD);
        operators
    }
}

impl Operators {
    /// Declares an operator, or with priority 0 removes it.
    pub fn define(&mut self, priority: u16, fixity: Fixity, name: Atom) -> Result<(), OperatorError> {
        let uses = self.uses(name);
        let (is_infix, clashes) = match fixity {
            Fixity::Fx | Fixity::Fy => (false, false),
            Fixity::Xfx | Fixity::Xfy | Fixity::Yfx => (true, uses.postfix.is_some()),
            Fixity::Xf | Fixity::Yf => (false, uses.infix.is_some()),
        };
        match name {
            _ if priority > MAX_PRIORITY => return Err(OperatorError::Priority),
            Atom::COMMA => return Err(OperatorError::Modify),
            Atom::NIL | Atom::CURLY => return Err(OperatorError::Create),
            Atom::BAR if !is_infix || (1..=1000).contains(&priority) => return Err(OperatorError::Create),
            _ if clashes && priority > 0 => return Err(OperatorError::Create),
            _ => self.set(priority, fixity, name),
        }
        Ok(())
    }

    /// Declares the operators of a built-in library, if it has any.
    pub fn declare_library(&mut self, name: &str) {
        if let Some((_, declarations)) = LIBRARIES.iter().find(|library| library.0 == name) {
            self.declare(declarations);
        }
    }

    /// Every operator, in an order that does not depend on the session's history.
    pub fn iter(&self) -> impl Iterator<Item = (u16, Fixity, Atom)> + use<> {
        let of_atom = |(&name, uses): (&Atom, &Uses)| uses.all().map(move |it| (it.priority, it.fixity, name));
        let mut all: Vec<_> = self.0.iter().flat_map(of_atom).collect();
        all.sort_by_key(|&(priority, fixity, name)| (std::cmp::Reverse(priority), name.text(), fixity.name()));
        all.into_iter()
    }

    pub(super) fn uses(&self, name: Atom) -> Uses {
        self.0.get(&name).copied().unwrap_or_default()
    }

    fn declare(&mut self, declarations: Declarations) {
        for &(priority, fixity, names) in declarations {
            names.split(' ').for_each(|name| self.set(priority, fixity, Atom::new(name)));
        }
    }

    fn set(&mut self, priority: u16, fixity: Fixity, name: Atom) {
        let uses = self.0.entry(name).or_default();
        let slot = match fixity {
            Fixity::Fx | Fixity::Fy => &mut uses.prefix,
            Fixity::Xfx | Fixity::Xfy | Fixity::Yfx => &mut uses.infix,
            Fixity::Xf | Fixity::Yf => &mut uses.postfix,
        };
        *slot = (priority > 0).then_some(Operator { priority, fixity });
    }
}
