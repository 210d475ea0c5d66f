//! Help while typing: completion, inspection, and whether a console's input is whole.
//!
//! The protocol counts code points where the engine counts bytes.

use prolog3_engine::{Completeness, Session};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Deserialize)]
pub struct Draft {
    code: String,
    cursor_pos: Option<usize>,
}

impl Draft {
    /// The byte at the cursor; the end of the text, if the cursor is absent or beyond it.
    fn cursor(&self) -> usize {
        let character = self.cursor_pos.and_then(|position| self.code.char_indices().nth(position));
        character.map_or(self.code.len(), |(byte, _)| byte)
    }

    fn code_points_before(&self, byte: usize) -> usize {
        self.code.char_indices().take_while(|&(start, _)| start < byte).count()
    }
}

pub fn complete(session: &Session, draft: &Draft) -> Value {
    let found = session.complete(&draft.code, draft.cursor());
    let replaces = if found.candidates.is_empty() { draft.cursor()..draft.cursor() } else { found.replaces };
    json!({
        "status": "ok",
        "matches": found.candidates,
        "cursor_start": draft.code_points_before(replaces.start),
        "cursor_end": draft.code_points_before(replaces.end),
        "metadata": {},
    })
}

pub fn inspect(session: &Session, draft: &Draft) -> Value {
    let help = session.inspect(&draft.code, draft.cursor());
    let data = help.as_ref().map_or(json!({}), |text| json!({"text/plain": text}));
    json!({"status": "ok", "found": help.is_some(), "data": data, "metadata": {}})
}

pub fn is_complete(session: &Session, draft: &Draft) -> Value {
    match session.completeness(&draft.code) {
        Completeness::Complete => json!({"status": "complete"}),
        Completeness::Incomplete => json!({"status": "incomplete", "indent": ""}),
        Completeness::Invalid => json!({"status": "invalid"}),
    }
}
