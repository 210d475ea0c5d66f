//! Classes of characters.

use std::ops::RangeInclusive;

use super::Found;
use crate::machine::table::Action::Search;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::store::Store;
use crate::term::{Atom, Tag, Word};

pub const TOPIC: Topic = Topic {
    title: "Text",
    builtins: &[
        Builtin::new(
            "char_type",
            "?Char, +Type",
            Search(|context, arguments| search(context, arguments, |letter| Atom::from_char(letter).into())),
            "Char is of this type: alpha, alnum, digit, digit(Weight), space, punct, upper(Lower), to_lower(Upper) ….",
        ),
        Builtin::new(
            "code_type",
            "?Code, +Type",
            Search(|context, arguments| search(context, arguments, |letter| Word::count(letter as usize))),
            "Like char_type/2, for character codes.",
        ),
    ],
};

/// Makes a character the term that the caller works with.
type Spelling = fn(char) -> Word;

#[derive(Clone, Copy)]
enum Class {
    Plain(fn(char) -> bool),
    /// Digits in this radix, with their values.
    Weight(u32),
    /// With the character of the other case.
    Partner(fn(char) -> Option<char>),
    /// The argument's character, converted, and the reverse conversion.
    Converted(fn(char) -> char, fn(char) -> char),
}

impl Class {
    fn named(name: &str, arity: usize) -> Option<Self> {
        Some(match (name, arity) {
            ("digit", 1) => Self::Weight(10),
            ("xdigit", 1) => Self::Weight(16),
            ("upper", 1) => Self::Partner(|letter| letter.is_uppercase().then(|| lower(letter))),
            ("lower", 1) => Self::Partner(|letter| letter.is_lowercase().then(|| upper(letter))),
            ("to_lower", 1) => Self::Converted(lower, upper),
            ("to_upper", 1) => Self::Converted(upper, lower),
            (_, 0) => Self::Plain(plain_class(name)?),
            _ => return None,
        })
    }
}

fn plain_class(name: &str) -> Option<fn(char) -> bool> {
    Some(match name {
        "alpha" => char::is_alphabetic,
        "alnum" => char::is_alphanumeric,
        "csym" | "prolog_identifier_continue" => |letter| letter.is_alphanumeric() || letter == '_',
        "csymf" => |letter| letter.is_alphabetic() || letter == '_',
        "prolog_var_start" => |letter| letter.is_uppercase() || letter == '_',
        "prolog_atom_start" => |letter| letter.is_alphabetic() && !letter.is_uppercase(),
        "digit" => |letter| letter.is_ascii_digit(),
        "upper" => char::is_uppercase,
        "lower" => char::is_lowercase,
        "ascii" => |letter| letter.is_ascii(),
        "space" => char::is_whitespace,
        "white" => |letter| matches!(letter, ' ' | '\t'),
        "cntrl" => char::is_control,
        "print" => |letter| !letter.is_control(),
        "graph" => is_visible,
        "punct" => |letter| is_visible(letter) && !letter.is_alphanumeric(),
        "newline" => |letter| letter == '\n',
        "end_of_line" => |letter| matches!(letter, '\n' | '\r'),
        "end_of_file" => |_| false,
        "period" => |letter| ".!?".contains(letter),
        "quote" => |letter| "'\"`".contains(letter),
        "paren" => |letter| "()[]{}".contains(letter),
        _ => return None,
    })
}

fn is_visible(letter: char) -> bool {
    !letter.is_control() && !letter.is_whitespace()
}

fn lower(letter: char) -> char {
    single(letter.to_lowercase()).unwrap_or(letter)
}

fn upper(letter: char) -> char {
    single(letter.to_uppercase()).unwrap_or(letter)
}

fn single(mut letters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if letters.len() == 1 { letters.next() } else { None }
}

/// A character or a code; none for a variable.
fn letter_of(store: &Store, word: Word) -> Result<Option<char>, Fault> {
    let read = |word: Word| match word.tag() {
        Tag::Integer => arguments::code(store, word),
        _ => arguments::character(word),
    };
    arguments::optional(word, read)
}

/// A type, with what is known of its argument.
#[derive(Clone, Copy)]
struct Question {
    class: Class,
    weight: Option<i64>,
    partner: Option<char>,
    spell: Spelling,
}

impl Question {
    fn new(store: &Store, term: Word, spell: Spelling) -> Result<Self, Fault> {
        let class = store.functor(term).and_then(|(name, arity)| Class::named(name.text(), arity));
        let class = class.ok_or(Fault::wrong_type("char_type", term))?;
        let argument = store.arguments(term).first().map_or(Word::NIL, |&word| store.deref(word));
        let partner = if let Class::Plain(_) | Class::Weight(_) = class { None } else { letter_of(store, argument)? };
        Ok(Self { class, weight: argument.to_integer(), partner, spell })
    }

    fn candidates(self) -> RangeInclusive<char> {
        match (self.class, self.partner) {
            (Class::Converted(convert, _), Some(partner)) => convert(partner)..=convert(partner),
            (Class::Weight(_), _) => '0'..='f',
            _ => '\0'..=char::MAX,
        }
    }

    fn admits(self, letter: char) -> bool {
        match self.class {
            Class::Plain(holds) => holds(letter),
            Class::Weight(radix) => {
                letter.to_digit(radix).is_some_and(|own| self.weight.is_none_or(|it| it == own.into()))
            }
            Class::Partner(other) => other(letter).is_some_and(|own| self.partner.is_none_or(|it| it == own)),
            Class::Converted(convert, _) => self.partner.is_none_or(|partner| convert(partner) == letter),
        }
    }

    /// Gives the type's argument its value for a character that is admitted.
    fn complete(self, store: &mut Store, term: Word, letter: char) -> bool {
        let value = match self.class {
            _ if self.partner.is_some() => None,
            Class::Plain(_) => None,
            Class::Weight(radix) => letter.to_digit(radix).map(|weight| Word::small(weight.into())),
            Class::Partner(other) => other(letter).map(self.spell),
            Class::Converted(_, revert) => Some((self.spell)(revert(letter))),
        };
        value.is_none_or(|value| store.unify(store.arguments(term)[0], value))
    }
}

fn search(context: &mut Context, arguments: &[Word], spell: Spelling) -> Result<Found, Fault> {
    let question = Question::new(context.store, arguments[1], spell)?;
    let is_end = |word: Word| word.to_atom().is_some_and(|atom| atom.text() == "end_of_file");
    if arguments[0] == Word::small(-1) || is_end(arguments[0]) {
        return Ok(Found::Once(is_end(arguments[1])));
    }
    if let Some(letter) = letter_of(context.store, arguments[0])? {
        return Ok(Found::Once(question.admits(letter) && question.complete(context.store, arguments[1], letter)));
    }
    let members = question.candidates().filter(move |&letter| question.admits(letter));
    Ok(Found::each(members, move |context, arguments, letter| {
        Ok(context.store.unify(arguments[0], spell(letter)) && question.complete(context.store, arguments[1], letter))
    }))
}
