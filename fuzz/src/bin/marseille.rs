#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| prolog3_fuzz::read("marseille", text));
