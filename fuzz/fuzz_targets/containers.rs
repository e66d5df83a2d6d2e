//! The readers of DDS, KTX, KTX2 and `.astc`.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !blockfit_fuzz::is_container(bytes) {
        return Corpus::Reject;
    }
    blockfit_fuzz::read(bytes);
    Corpus::Keep
});
