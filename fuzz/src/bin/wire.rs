#![no_main]

use bytes::Bytes;
use prolog3::protocol::{Decoder, Signer};

fn decode(key: &[u8], frames: &[Bytes]) {
    let mut decoder = Decoder::new(Signer::new(key));
    if let Ok(request) = decoder.decode(frames) {
        let _ = (request.kind(), request.cell_id(), request.content::<serde_json::Value>());
        assert!(key.is_empty() || decoder.decode(frames).is_err(), "a replay must be refused");
    }
}

// Each line is a frame. The last four are also signed properly, to reach what lies behind the signature.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let frames: Vec<Bytes> = data.split(|&byte| byte == b'\n').map(Bytes::copy_from_slice).collect();
    decode(b"", &frames);
    decode(b"key", &frames);
    if let Some((route, parts)) = frames.split_last_chunk::<4>() {
        decode(b"key", &Signer::new(b"key").encode(route.to_vec(), parts.clone()));
    }
});
