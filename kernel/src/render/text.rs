//! The plain-text form of answers, and the sentences that every form shares.

use std::borrow::Cow;

use prolog3_engine::{Answer, End, Error};

/// The most text that one output of a notebook holds.
const MAX_OUTPUT_BYTES: usize = 1_000_000;

/// An answer on one line. Its caveats are a comment, so the line can still be pasted back as a query.
pub fn answer(answer: &Answer) -> String {
    match caveats(answer) {
        Some(caveats) => format!("{}  % {caveats}", answer.text),
        None => answer.text.clone(),
    }
}

/// What a reader must know before trusting an answer.
pub fn caveats(answer: &Answer) -> Option<String> {
    let condition = answer.is_conditional().then(|| match answer.waits_for.as_slice() {
        [] => "conditional: it holds only if what still waits succeeds".to_owned(),
        names => format!("conditional: waits for {}", names.join(", ")),
    });
    let inner = (!answer.minimal).then(|| "not minimal: equivalent, but it keeps inner variables".to_owned());
    condition.into_iter().chain(inner).reduce(|first, second| format!("{first}; {second}"))
}

/// How many answers a query gave, and whether more may follow. The sentence is left open.
pub fn tally(end: &End) -> String {
    let answers = if end.answers == 0 { "No answer".to_owned() } else { counted(end.answers, "answer") };
    let steps = end.steps.map(|steps| format!(" in {}", counted(steps, "step"))).unwrap_or_default();
    let prospect = if end.exhausted { "" } else { " so far; more may follow" };
    format!("{answers}{steps}{prospect}")
}

/// A count with its noun: `1 step`, `2 steps`.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An error with its source line, where it has one.
pub fn error(error: &Error) -> &str {
    error.excerpt.as_deref().unwrap_or(&error.text).trim_end()
}

/// `text` under a label such as `warning`, unless it already opens with that word, as an excerpt does.
pub fn labelled(label: &str, text: &str) -> String {
    let text = text.trim_end();
    if text.starts_with(&format!("{label}:")) { text.to_owned() } else { format!("{label}: {text}") }
}

/// As much of the start of `text` as fits in `bytes`.
pub fn prefix(text: &str, bytes: usize) -> &str {
    let end = (0..=bytes.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// `text`, or its start and the reason why there is no more.
pub fn abridged(text: &str) -> Cow<'_, str> {
    if text.len() <= MAX_OUTPUT_BYTES {
        return text.into();
    }
    format!("{} …\n% Cut at 1 MB. `prolog3 run` prints all of it.", prefix(text, MAX_OUTPUT_BYTES)).into()
}
