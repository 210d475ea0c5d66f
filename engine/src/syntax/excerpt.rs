//! Cutting a text between characters.

/// The last character boundary of `text` at or before `offset`.
pub fn boundary(text: &str, offset: usize) -> usize {
    (0..=text.len().min(offset)).rev().find(|&offset| text.is_char_boundary(offset)).unwrap_or(0)
}

/// The first characters of a text, and `…` if there are more.
pub fn shortened(text: &str, characters: usize) -> String {
    text.char_indices().nth(characters).map_or_else(|| text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}
