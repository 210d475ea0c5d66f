//! Variables, linear forms and constraints, and the algebra on forms.

use smallvec::SmallVec;

use crate::number::Number;

/// A numeric variable. Ids are dense, and are used again once popped or collected.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }
}

/// How a form compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    Equal,
    AtLeast,
    Greater,
    Differ,
}

impl Relation {
    /// The relation in which the negated form stands where this one fails.
    pub(super) fn of_opposite(self) -> Self {
        match self {
            Self::Equal => Self::Differ,
            Self::AtLeast => Self::Greater,
            Self::Greater => Self::AtLeast,
            Self::Differ => Self::Equal,
        }
    }

    /// Whether `value` stands in this relation to zero.
    pub fn holds(self, value: &Number) -> bool {
        match self {
            Self::Equal => value.sign().is_eq(),
            Self::AtLeast => value.sign().is_ge(),
            Self::Greater => value.sign().is_gt(),
            Self::Differ => value.sign().is_ne(),
        }
    }
}

/// A sum of terms and a constant. The solver accepts any terms; the forms that it keeps and returns are *tidy*:
/// sorted by variable, with no repeats and no zeros. The methods here expect tidy forms.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form {
    pub terms: SmallVec<[(Var, Number); 4]>,
    pub constant: Number,
}

/// `form` stands in `relation` to zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constraint {
    pub form: Form,
    pub relation: Relation,
}

impl Constraint {
    /// The constraint that holds exactly where this one does not.
    pub(super) fn opposite(&self) -> Self {
        Self { form: self.form.negated(), relation: self.relation.of_opposite() }
    }
}

impl From<Var> for Form {
    fn from(var: Var) -> Self {
        let mut form = Self::default();
        form.terms.push((var, Number::ONE));
        form
    }
}

impl From<Number> for Form {
    fn from(constant: Number) -> Self {
        Self { terms: SmallVec::new(), constant }
    }
}

impl Form {
    /// The same form, from any terms.
    pub(super) fn tidied(mut self) -> Self {
        self.terms.sort_unstable_by_key(|term| term.0);
        self.terms.dedup_by(|later, first| {
            if later.0 == first.0 {
                first.1 = &first.1 + &later.1;
            }
            later.0 == first.0
        });
        self.terms.retain(|term| !term.1.is_zero());
        self
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = Var> {
        self.terms.iter().map(|term| term.0)
    }

    #[inline]
    pub(super) fn coefficient(&self, var: Var) -> Option<&Number> {
        let terms = self.terms.as_slice();
        terms.binary_search_by_key(&var, |term| term.0).ok().map(|position| &terms[position].1)
    }

    pub(super) fn scaled(&self, factor: &Number) -> Self {
        let terms = self.terms.iter().map(|(var, coefficient)| (*var, coefficient * factor)).collect();
        Self { terms, constant: &self.constant * factor }
    }

    pub(super) fn negated(&self) -> Self {
        self.scaled(&Number::MINUS_ONE)
    }

    /// `self + factor * other`, for a factor other than zero.
    pub(super) fn plus(&self, factor: &Number, other: &Self) -> Self {
        self.merge(None, factor, other)
    }

    /// The form with `definition` in place of `var`, if it mentions `var`.
    #[inline]
    pub(super) fn substituted(&self, var: Var, definition: &Self) -> Option<Self> {
        Some(self.merge(Some(var), self.coefficient(var)?, definition))
    }

    fn merge(&self, omitted: Option<Var>, factor: &Number, other: &Self) -> Self {
        let mut terms = SmallVec::with_capacity(self.terms.len() + other.terms.len() - usize::from(omitted.is_some()));
        let mut rest = other.terms.as_slice();
        for (var, own) in self.terms.iter().filter(|term| Some(term.0) != omitted) {
            while let [(earlier, coefficient), later @ ..] = rest
                && earlier < var
            {
                terms.push((*earlier, factor * coefficient));
                rest = later;
            }
            match rest {
                [(same, coefficient), later @ ..] if same == var => {
                    let sum = own.add_product(factor, coefficient);
                    if !sum.is_zero() {
                        terms.push((*var, sum));
                    }
                    rest = later;
                }
                _ => terms.push((*var, own.clone())),
            }
        }
        for (var, coefficient) in rest {
            terms.push((*var, factor * coefficient));
        }
        Self { terms, constant: self.constant.add_product(factor, &other.constant) }
    }

    /// What `var`, which the form mentions, equals when the form is zero.
    pub(super) fn solved_for(&self, var: Var) -> Self {
        let factor = -&self.coefficient(var).expect("the form mentions the variable").recip();
        let others = self.terms.iter().filter(|term| term.0 != var);
        Self { terms: others.map(|(var, own)| (*var, own * &factor)).collect(), constant: &self.constant * &factor }
    }

    /// The factor by which the terms of `other` give these terms, if there is one.
    pub(super) fn ratio_to(&self, other: &Self) -> Option<Number> {
        if !self.vars().eq(other.vars()) {
            return None;
        }
        let mut pairs = self.terms.iter().zip(&other.terms).map(|(own, other)| (&own.1, &other.1));
        let ratio = pairs.next().map(|(own, other)| own / other)?;
        pairs.all(|(own, other)| *own == other * &ratio).then_some(ratio)
    }

    /// The positive multiple whose coefficients are coprime integers.
    pub(super) fn primitive(self) -> Self {
        let divisor = self.terms.iter().fold(Number::ZERO, |divisor, term| divisor.gcd(&term.1));
        if divisor.is_zero() || divisor == Number::ONE { self } else { self.scaled(&divisor.recip()) }
    }

    pub(super) fn is_too_large(&self) -> bool {
        self.constant.is_too_large() || self.terms.iter().any(|term| term.1.is_too_large_a_coefficient())
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let spilled = if self.terms.spilled() { self.terms.capacity() * size_of::<(Var, Number)>() } else { 0 };
        spilled + self.constant.heap_bytes() + self.terms.iter().map(|term| term.1.heap_bytes()).sum::<usize>()
    }
}
