//! Interned symbols, shared by the whole process and never freed.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// A symbol. The ASCII characters come first, so that each is its own code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(u32);

const ASCII: u32 = 128;
/// What the two tables spend on a symbol besides its text.
const ENTRY_BYTES: usize = 64;

macro_rules! known_atoms {
    ($($name:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($name),* }
        const KNOWN_TEXTS: &[&str] = &[$($text),*];
        impl Atom {
            $(pub const $name: Self = Self(ASCII + Known::$name as u32);)*
        }
    };
}

known_atoms! {
    NIL = "[]",
    CURLY = "{}",
    TRUE = "true",
    FALSE = "false",
    FAIL = "fail",
    NECK = ":-",
    QUERY = "?-",
    GRAMMAR_ARROW = "-->",
    IF = "->",
    SOFT_IF = "*->",
    NOT_PROVABLE = "\\+",
    CALL = "call",
    ERROR = "error",
    END_OF_FILE = "end_of_file",
    STREAM = "$stream",
    USER = "user",
    FIX = "fix",
    ABS = "abs",
    QUOTIENT = "//",
    MOD = "mod",
    REM = "rem",
    MIN = "min",
    MAX = "max",
    BITWISE_AND = "/\\",
    BITWISE_OR = "\\/",
    XOR = "xor",
    SHIFT_LEFT = "<<",
    SHIFT_RIGHT = ">>",
    NOT = "not",
    HAND_OVER = "$hand_over",
    AS_WRITTEN = "$as_written",
    INDEXED = "$indexed",
    LABELLED = "$labelled",
    TERM_EXPANSION = "term_expansion",
    GOAL_EXPANSION = "goal_expansion",
}

struct Table {
    texts: boxcar::Vec<&'static str>,
    atoms: Mutex<FxHashMap<&'static str, Atom>>,
}

static BYTES: AtomicUsize = AtomicUsize::new(0);

static TABLE: LazyLock<Table> = LazyLock::new(|| {
    let ascii: &'static str = (0..ASCII as u8).map(char::from).collect::<String>().leak();
    let texts = || (0..ascii.len()).map(|code| &ascii[code..=code]).chain(KNOWN_TEXTS.iter().copied());
    let atoms = Mutex::new(texts().zip((0..).map(Atom)).collect());
    Table { texts: texts().collect(), atoms }
});

impl Atom {
    pub const DOT: Self = Self::ascii(b'.');
    pub const COMMA: Self = Self::ascii(b',');
    pub const COLON: Self = Self::ascii(b':');
    pub const SEMICOLON: Self = Self::ascii(b';');
    pub const BAR: Self = Self::ascii(b'|');
    pub const CUT: Self = Self::ascii(b'!');
    pub const EQUALS: Self = Self::ascii(b'=');
    pub const PLUS: Self = Self::ascii(b'+');
    pub const MINUS: Self = Self::ascii(b'-');
    pub const STAR: Self = Self::ascii(b'*');
    pub const CARET: Self = Self::ascii(b'^');
    pub const SLASH: Self = Self::ascii(b'/');

    pub const fn ascii(code: u8) -> Self {
        assert!(code.is_ascii());
        Self(code as u32)
    }

    pub fn new(text: &str) -> Self {
        if let &[code] = text.as_bytes() {
            return Self::ascii(code);
        }
        let mut atoms = TABLE.atoms.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&atom) = atoms.get(text) {
            return atom;
        }
        let text: &'static str = Box::leak(text.into());
        let atom = Self(TABLE.texts.push(text) as u32);
        BYTES.fetch_add(text.len() + ENTRY_BYTES, Ordering::Relaxed);
        atoms.insert(text, atom);
        atom
    }

    pub fn from_char(character: char) -> Self {
        if character.is_ascii() { Self(character as u32) } else { Self::new(character.encode_utf8(&mut [0; 4])) }
    }

    pub fn from_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn text(self) -> &'static str {
        TABLE.texts[self.0 as usize]
    }

    /// The character that a one-letter atom is.
    pub fn to_char(self) -> Option<char> {
        if self.0 < ASCII {
            return char::from_u32(self.0);
        }
        let mut characters = self.text().chars();
        characters.next().filter(|_| characters.next().is_none())
    }

    /// The memory that all symbols take.
    pub fn table_bytes() -> usize {
        BYTES.load(Ordering::Relaxed)
    }

    pub(super) const fn index(self) -> u32 {
        self.0
    }

    pub(super) const fn from_index(index: u32) -> Self {
        Self(index)
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.text().fmt(formatter)
    }
}
