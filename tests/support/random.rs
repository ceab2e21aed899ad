//! Makings for random tests. The seed is fixed, so a failure comes back; `PROPTEST_RNG_SEED` gives another.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let usual = ProptestConfig::default();
    let rng_seed = if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1979) } else { usual.rng_seed };
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..usual }
}

/// Text that works the head hard.
pub const WORDS: [&str; 16] = [
    "a",
    "the",
    "typewriter",
    "internationalization,",
    "well-known.",
    r"\fIunderlined\fP",
    r"\fBbold\fP",
    r"x\u2\d",
    r"H\d2\uO",
    r"\(*p\(*a",
    r"\(*S\(*W",
    r"\(>=\(bu",
    r"\o'O/'",
    r"\h'7u'off\v'5u'set\v'-5u'",
    "\n.br\n\\h'2i'far",
    "\n.sp\n\\&",
];

pub fn plain_words() -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec("[a-z]{1,14}", 1..200)
}

/// Any bytes, but rich in escape sequences.
pub fn codes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop_oneof![Just(0o33), 0..b' ', b' '..=b'~', any::<u8>()], 0..120)
}
