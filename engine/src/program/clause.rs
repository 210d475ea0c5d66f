//! A clause, and the text that it came from.

use std::cell::Cell;
use std::rc::Rc;

use super::Indicator;
use super::code::Block;
use crate::store::{Store, Stored};
use crate::syntax::Syntax;
use crate::term::{Atom, Span, Word};

/// The roots of a stored clause.
pub const HEAD: usize = 0;
pub const BODY: usize = 1;

/// About what the lists and one index spend on a clause.
const BOOKKEEPING_BYTES: usize = 64;

/// A cell or file.
#[derive(Debug)]
pub struct Source {
    /// What messages call it: `cell 3`, `family.pl`.
    pub name: String,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Rc<Source>,
    pub span: Span,
    pub syntax: Syntax,
    /// The named variables, each with a stored cell that holds it.
    pub names: Box<[(Atom, u32)]>,
}

impl Origin {
    /// The same place, for a clause that was made from the text there.
    pub fn without_text(&self) -> Self {
        Self { span: Span { end: self.span.start, ..self.span }, ..self.without_names() }
    }

    /// The same text, for a clause whose variables are in other cells.
    pub fn without_names(&self) -> Self {
        Self { names: Box::default(), ..self.clone() }
    }
}

/// A rule of either syntax: a head and a body that are plain trees, and the constraints that stand between them.
#[derive(Debug)]
pub struct Clause {
    pub stored: Stored,
    /// None for an asserted clause.
    pub origin: Option<Origin>,
    pub(super) rank: i64,
    pub(super) added_in: u64,
    pub(super) erased_in: Cell<u64>,
    pub(super) code: Cell<Option<Block>>,
    pub(super) uses: Cell<u8>,
    /// Whether switches have ever led to its code.
    pub(super) is_switched: Cell<bool>,
}

impl Clause {
    pub fn new(stored: Stored, origin: Option<Origin>) -> Self {
        let erased_in = Cell::new(u64::MAX);
        Self {
            stored,
            origin,
            rank: 0,
            added_in: 0,
            erased_in,
            code: Cell::new(None),
            uses: Cell::new(0),
            is_switched: Cell::new(false),
        }
    }

    #[inline]
    pub fn head(&self) -> Word {
        self.stored.cells()[HEAD]
    }

    #[inline]
    pub fn body(&self) -> Word {
        self.stored.cells()[BODY]
    }

    /// Whether it has no goals.
    #[inline]
    pub fn is_fact(&self) -> bool {
        self.body() == Atom::TRUE.into()
    }

    /// Rises through a predicate.
    pub fn rank(&self) -> i64 {
        self.rank
    }

    /// Whether one of its goals has an index.
    pub fn has_index(&self) -> bool {
        !self.is_fact() && self.stored.cells().contains(&Word::functor(Atom::INDEXED, 2))
    }

    /// The names that its body may call. None for an asserted clause, which may be an infinite tree.
    pub fn names_in_body(&self) -> Vec<Indicator> {
        let (mut pending, mut names) = (Vec::from_iter(self.origin.is_some().then(|| self.body())), Vec::new());
        while let Some(term) = pending.pop() {
            names.extend(self.stored.functor(term).map(Indicator::from));
            pending.extend(self.stored.arguments(term));
        }
        names
    }

    /// The text that it was read from, if it has any.
    pub fn text(&self) -> Option<(&str, &Origin)> {
        let origin = self.origin.as_ref()?;
        Some((&origin.source.text[origin.span.range()], origin)).filter(|(text, _)| !text.is_empty())
    }

    /// The named variables of the copy that was loaded at `base`, not dereferenced.
    pub fn named_variables(&self, base: usize) -> impl Iterator<Item = (Atom, Word)> {
        let names = self.origin.iter().flat_map(|origin| &origin.names);
        names.map(move |&(name, cell)| (name, Word::reference(base + cell as usize)))
    }

    /// A compound of those.
    pub fn gather_variables(&self, store: &mut Store, base: usize) -> Word {
        let variables: Vec<Word> = self.named_variables(base).map(|(_, variable)| variable).collect();
        store.new_compound(Atom::CURLY, &variables)
    }

    #[inline]
    pub fn is_erased(&self) -> bool {
        self.erased_in.get() != u64::MAX
    }

    #[inline]
    pub(super) fn is_visible_in(&self, generation: u64) -> bool {
        self.added_in <= generation && generation < self.erased_in.get()
    }

    /// The key of an argument of the head.
    #[inline]
    pub(super) fn key(&self, position: usize) -> Option<Word> {
        self.stored.key(self.stored.arguments(self.head())[position])
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.stored.bytes() + BOOKKEEPING_BYTES
    }
}
