//! Feeds bytes to the parser that `PARSER` names. `src/fuzzing.rs` lists them, and says what counts as a fault.
//!
//!     PARSER=script cargo fuzz run --sanitizer none parsers fuzz/corpus/script -- -max_total_time=600
//!
//! `state` needs `--features plugin`, and `tests/inputs/state-fields.txt` in its corpus.

#![no_main]

use std::sync::LazyLock;

static PARSER: LazyLock<fn(&[u8])> =
    LazyLock::new(|| locution::parser_named(&std::env::var("PARSER").unwrap_or_default()));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));
