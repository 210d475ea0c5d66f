//! The frames of a message: `route… <IDS|MSG> signature header parent metadata content buffers…`.

use std::collections::{HashSet, VecDeque};

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::Value;
use sha2::Sha256;

use super::Request;

const DELIMITER: &[u8] = b"<IDS|MSG>";

/// Headers are repeated in every response, so they must stay small.
const MAX_HEADER_BYTES: usize = 64 << 10;
const MAX_METADATA_BYTES: usize = 1 << 20;

/// How many of the latest signatures are remembered against replays.
const REMEMBERED: usize = 1 << 16;

type Signature = [u8; 32];

/// Why some frames are not a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("it lacks the delimiter or one of the five frames after it")]
    Malformed,
    #[error("its header or metadata is too large")]
    TooLarge,
    #[error("its signature is wrong")]
    WrongSignature,
    #[error("its signature was used before")]
    Replayed,
    #[error("its header is not a JSON object with a msg_type")]
    Header,
}

/// Signs with the connection's key. An empty key means no signing.
#[derive(Clone)]
pub struct Signer(Option<Hmac<Sha256>>);

impl Signer {
    pub fn new(key: &[u8]) -> Self {
        Self((!key.is_empty()).then(|| Hmac::new_from_slice(key).expect("HMAC takes a key of any length")))
    }

    /// The frames of a message whose `parts` are its header, parent header, metadata and content.
    pub fn encode(&self, route: Vec<Bytes>, parts: [Bytes; 4]) -> Vec<Bytes> {
        let signature = self.digest(&parts).map(|mac| hex::encode(mac.finalize().into_bytes())).unwrap_or_default();
        route.into_iter().chain([DELIMITER.into(), signature.into()]).chain(parts).collect()
    }

    fn digest(&self, parts: &[Bytes; 4]) -> Option<Hmac<Sha256>> {
        Some(parts.iter().fold(self.0.clone()?, Mac::chain_update))
    }
}

/// Checks and reads the messages of all of a kernel's channels.
pub struct Decoder {
    signer: Signer,
    seen: HashSet<Signature>,
    oldest_first: VecDeque<Signature>,
}

impl Decoder {
    pub fn new(signer: Signer) -> Self {
        Self { signer, seen: HashSet::new(), oldest_first: VecDeque::new() }
    }

    /// Nothing is parsed before the signature is known to be good.
    pub fn decode(&mut self, frames: &[Bytes]) -> Result<Request, Refusal> {
        let delimiter = frames.iter().position(|frame| frame == DELIMITER).ok_or(Refusal::Malformed)?;
        let (signature, rest) = frames[delimiter + 1..].split_first().ok_or(Refusal::Malformed)?;
        let parts: &[Bytes; 4] = rest.first_chunk().ok_or(Refusal::Malformed)?;
        let [header, _, metadata, content] = parts.clone();
        if header.len() > MAX_HEADER_BYTES || metadata.len() > MAX_METADATA_BYTES {
            return Err(Refusal::TooLarge);
        }
        self.authenticate(signature, parts)?;
        let fields: Value = serde_json::from_slice(&header).map_err(|_| Refusal::Header)?;
        let kind = fields["msg_type"].as_str().ok_or(Refusal::Header)?.to_owned();
        Ok(Request { route: frames[..delimiter].to_vec(), header, kind, metadata, content })
    }

    fn authenticate(&mut self, hexadecimal: &[u8], parts: &[Bytes; 4]) -> Result<(), Refusal> {
        let Some(digest) = self.signer.digest(parts) else { return Ok(()) };
        let mut signature = Signature::default();
        hex::decode_to_slice(hexadecimal, &mut signature).map_err(|_| Refusal::WrongSignature)?;
        // This comparison takes constant time.
        digest.verify_slice(&signature).map_err(|_| Refusal::WrongSignature)?;
        if !self.seen.insert(signature) {
            return Err(Refusal::Replayed);
        }
        if self.oldest_first.len() == REMEMBERED
            && let Some(oldest) = self.oldest_first.pop_front()
        {
            self.seen.remove(&oldest);
        }
        self.oldest_first.push_back(signature);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use bytes::Bytes;
    use serde_json::{Value, json};

    use super::{Decoder, MAX_HEADER_BYTES, Refusal, Signer};

    const HEADER: &str = r#"{"msg_type":"execute_request"}"#;

    fn frames(key: &str, header: &str) -> Vec<Bytes> {
        let parts = [header, "{}", r#"{"cellId":"c1"}"#, r#"{"code":"é"}"#].map(|part| part.to_owned().into());
        Signer::new(key.as_bytes()).encode(vec!["client".into()], parts)
    }

    fn decoder(key: &str) -> Decoder {
        Decoder::new(Signer::new(key.as_bytes()))
    }

    #[test]
    fn a_signed_message_is_read_and_its_buffers_are_ignored() {
        let request = decoder("key").decode(&[frames("key", HEADER), vec!["buffer".into()]].concat()).unwrap();
        assert_eq!(request.kind(), "execute_request");
        assert_eq!(request.cell_id().as_deref(), Some("c1"));
        assert_eq!(request.content::<Value>(), Ok(json!({"code": "é"})));
    }

    #[test]
    fn the_signature_covers_the_key_and_all_four_parts() {
        for other_key in ["other", ""] {
            assert_eq!(decoder("key").decode(&frames(other_key, HEADER)).err(), Some(Refusal::WrongSignature));
        }
        for part in 3..7 {
            let mut changed = frames("key", HEADER);
            changed[part] = [&changed[part][..], b" "].concat().into();
            assert_eq!(decoder("key").decode(&changed).err(), Some(Refusal::WrongSignature));
        }
    }

    #[test]
    fn a_replay_is_refused_however_its_signature_is_spelt() {
        let (mut decoder, mut frames) = (decoder("key"), frames("key", HEADER));
        assert!(decoder.decode(&frames).is_ok());
        assert_eq!(decoder.decode(&frames).err(), Some(Refusal::Replayed));
        frames[2] = frames[2].to_ascii_uppercase().into();
        assert_eq!(decoder.decode(&frames).err(), Some(Refusal::Replayed));
    }

    #[test]
    fn without_a_key_nothing_is_signed_or_remembered() {
        let (mut decoder, frames) = (decoder(""), frames("", HEADER));
        assert!(frames[2].is_empty());
        assert!(decoder.decode(&frames).is_ok() && decoder.decode(&frames).is_ok());
    }

    #[test]
    fn every_truncation_is_malformed() {
        let frames = frames("key", HEADER);
        for length in 0..frames.len() {
            assert_eq!(decoder("key").decode(&frames[..length]).err(), Some(Refusal::Malformed));
        }
    }

    #[test]
    fn a_header_must_be_a_small_object_with_a_type() {
        for header in ["", "[]", "{}", r#"{"msg_type":1}"#, &"[".repeat(10_000)] {
            assert_eq!(decoder("key").decode(&frames("key", header)).err(), Some(Refusal::Header));
        }
        let padded = format!("{HEADER}{}", " ".repeat(MAX_HEADER_BYTES));
        assert_eq!(decoder("key").decode(&frames("key", &padded)).err(), Some(Refusal::TooLarge));
    }
}
