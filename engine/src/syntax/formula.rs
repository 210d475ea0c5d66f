//! Printed text that remembers what each piece is, so that it can be typeset without being read again.

use std::ops::Range;

/// What a piece of a [`Formula`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Variable,
    /// An identifier or atom, with its quotes if it has any.
    Name,
    /// A string or character, with its quotes.
    Text,
    /// A whole number as one piece, with its sign: `-3`, `1/3`, `1r3`, `0.5`.
    Number,
    /// `0'` or `1'`.
    Truth,
    Operator,
    /// The sign of a constraint: `=`, `#`, `<=`, `:` and their like.
    Relation,
    /// The opening or closing sign of a list.
    ListBracket,
    /// Other brackets, commas, bars and spaces.
    Punctuation,
}

/// A printed term or constraint.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    text: String,
    ends: Vec<(Role, u32)>,
}

impl Formula {
    pub(crate) fn push(&mut self, role: Role, text: &str) {
        self.text.push_str(text);
        self.ends.push((role, self.text.len() as u32));
    }

    pub(crate) fn equation(mut left: Self, right: &Self) -> Self {
        let sign = [(Role::Punctuation, " "), (Role::Relation, "="), (Role::Punctuation, " ")];
        sign.into_iter().chain(right.pieces()).for_each(|(role, text)| left.push(role, text));
        left
    }

    /// The plain text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The pieces, which join to the plain text.
    pub fn pieces(&self) -> impl Iterator<Item = (Role, &str)> {
        let mut piece: Range<usize> = 0..0;
        self.ends.iter().map(move |&(role, end)| {
            piece = piece.end..end as usize;
            (role, &self.text[piece.clone()])
        })
    }
}
