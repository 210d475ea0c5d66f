//! A message from a client.

use bytes::Bytes;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub const VERSION: &str = "5.4";

/// The most that a request's content, and so a cell, may hold.
const MAX_CONTENT_BYTES: usize = 32 << 20;

/// A message whose signature and header are sound. The rest is read on demand, so that a fault there can be answered.
#[derive(Clone, Debug)]
pub struct Request {
    pub(super) route: Vec<Bytes>,
    /// As it came, since it goes back as the parent header of every response.
    pub(super) header: Bytes,
    pub(super) kind: String,
    pub(super) metadata: Bytes,
    pub(super) content: Bytes,
}

impl Request {
    /// The `msg_type`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Whether both came from the same client.
    pub fn shares_sender_with(&self, other: &Self) -> bool {
        self.route == other.route
    }

    /// The content, or a sentence that says why it is not a `T`.
    pub fn content<T: DeserializeOwned>(&self) -> Result<T, String> {
        if self.content.len() > MAX_CONTENT_BYTES {
            let limit = MAX_CONTENT_BYTES >> 20;
            return Err(format!("This message is over the limit of {limit} MiB. Use :load for a large program."));
        }
        serde_json::from_str(&String::from_utf8_lossy(&self.content))
            .map_err(|error| format!("The content of this {} cannot be read: {error}.", self.kind))
    }

    /// The id of the cell, which notebook editors send and other clients do not.
    pub fn cell_id(&self) -> Option<String> {
        let metadata: Value = serde_json::from_slice(&self.metadata).ok()?;
        metadata.get("cellId")?.as_str().map(str::to_owned)
    }
}
