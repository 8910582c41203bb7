#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| parsegrade_fuzz::latex(input));
