#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| parsegrade_fuzz::exercise(input));
