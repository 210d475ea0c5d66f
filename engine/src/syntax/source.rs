//! Text from the bytes of a file, however its editor saved it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// How many bytes are looked at to recognise UTF-16 or binary data.
const SAMPLE: usize = 4096;

const SIGNATURES: [(&[u8], &str); 7] = [
    (b"PK\x03\x04", "a zip archive or an office document; save it as plain text or CSV"),
    (b"\xD0\xCF\x11\xE0", "an office document; save it as plain text or CSV"),
    (b"%PDF-", "a PDF document; copy the program into a plain text file"),
    (b"{\\rtf", "a rich text document; save it as plain text"),
    (b"\x1F\x8B", "compressed; unpack it first"),
    (b"\xFF\xFE\0\0", "in UTF-32; save it as UTF-8"),
    (b"\0\0\xFE\xFF", "in UTF-32; save it as UTF-8"),
];

#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// Says so when the encoding was a guess.
    pub note: Option<String>,
}

/// Decodes and [normalizes](normalize) a file, or says why it is no text.
pub fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(format!("the file is {kind}"));
    }
    let marked = Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    let (encoding, mark_length) = marked.unwrap_or((UTF_8, 0));
    let (mut text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark_length..]);
    if is_binary(&text) {
        return Err("the file holds binary data, not text".to_owned());
    }
    let mut note = None;
    if is_damaged {
        let damage = text.find(char::REPLACEMENT_CHARACTER).unwrap_or_default();
        let line = normalize(&text[..damage]).matches('\n').count() + 1;
        if marked.is_some() || is_mostly_utf8(&text) {
            return Err(format!(
                "line {line} is not valid {}, though the rest is; save the file again as UTF-8",
                encoding.name()
            ));
        }
        text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
        note = Some(format!(
            "line {line} is not UTF-8, so it was all read as Windows-1252; if letters look wrong, save it as UTF-8"
        ));
    }
    // DOS programs end a text with Ctrl-Z.
    Ok(Decoded { text: normalize(text.trim_end_matches('\x1A')).into_owned(), note })
}

/// Without a byte-order mark, with `\n` for every line end, and in NFC.
pub fn normalize(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text.trim_start_matches('\u{FEFF}'));
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() || is_nfc(&text) { text } else { text.nfc().collect() }
}

/// What is read of a cell, whether to run it or to tell if it is whole.
pub fn cell_text(text: &str) -> String {
    unfenced(&normalize(text)).into_owned()
}

/// Without the Markdown fence that a text copied from a page may stand in. Its lines keep their numbers.
pub fn unfenced(text: &str) -> Cow<'_, str> {
    let fenced = || {
        let (before, opened) = text.split_once("```")?;
        let (language, inside) = opened.trim_end().strip_suffix("\n```")?.split_once('\n')?;
        language.trim().chars().all(char::is_alphanumeric).then(|| format!("{before}\n{inside}\n"))
    };
    text.trim_start().starts_with("```").then(fenced).flatten().map_or(Cow::Borrowed(text), Cow::Owned)
}

/// Programs and tables are largely ASCII, which in UTF-16 makes every other byte 0.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let zeros = |side: usize| pairs.clone().filter(|pair| pair[side] == 0).count();
    let prevails = |side: usize| zeros(side) > pairs.len() / 8 && zeros(side) > 8 * zeros(1 - side);
    [UTF_16BE, UTF_16LE].into_iter().enumerate().find(|&(side, _)| prevails(side)).map(|(_, encoding)| encoding)
}

fn is_binary(text: &str) -> bool {
    let sample = text.bytes().take(SAMPLE);
    let is_odd = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace() && !matches!(byte, 0x1A | 0x1B);
    text.contains('\0') || sample.clone().filter(is_odd).count() > 2 + sample.len() / 32
}

/// Whether a damaged text has more sound non-ASCII characters than faults, which a code page almost never gives.
fn is_mostly_utf8(text: &str) -> bool {
    let faults = text.matches(char::REPLACEMENT_CHARACTER).count();
    text.chars().filter(|character| !character.is_ascii()).count() >= 2 * faults
}
