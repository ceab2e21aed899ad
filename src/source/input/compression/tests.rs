//! The samples hold the output of `seq`. ncompress 4.2 made those in `.Z`, and gzip expands those and the packed
//! one. bzip2, `xz -9` and `zstd -19` made theirs.

use std::io::{self, Cursor, Read, Write};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::{Compression, Garbage};

/// Its codes grow to twelve bits.
const WIDE: &[u8] = include_bytes!("../../../../tests/compressed/1000.Z");
/// Made with `-b10`, so that its strings are cleared on the way.
const CLEARED: &[u8] = include_bytes!("../../../../tests/compressed/5000.Z");
const PACKED: &[u8] = include_bytes!("../../../../tests/compressed/packed-1000.z");
#[cfg(feature = "compression")]
const LATER: [&[u8]; 3] = [
    include_bytes!("../../../../tests/compressed/1000.bz2"),
    include_bytes!("../../../../tests/compressed/1000.xz"),
    include_bytes!("../../../../tests/compressed/1000.zst"),
];

fn numbers(last: usize) -> Vec<u8> {
    (1..=last).flat_map(|number| format!("{number}\n").into_bytes()).collect()
}

fn gzipped(text: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

fn reader(file: &[u8]) -> Box<dyn Read> {
    Compression::detect(file).unwrap().expand(Box::new(Cursor::new(file.to_vec())), &Garbage::default())
}

fn expanded(file: &[u8]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    reader(file).read_to_end(&mut text).map(|_| text)
}

#[test]
fn each_sample_gives_its_text_in_reads_of_any_size() {
    for (file, last) in [(WIDE, 1000), (CLEARED, 5000), (PACKED, 1000), (&gzipped(&numbers(9)), 9)] {
        assert!(expanded(file).unwrap() == numbers(last));
        let mut reader = reader(file);
        for byte in numbers(last) {
            let mut one = [0];
            assert_eq!((reader.read(&mut []).unwrap(), reader.read(&mut one).unwrap(), one), (0, 1, [byte]));
        }
    }
}

#[test]
fn code_256_is_a_string_in_the_files_of_the_first_compress() {
    // The codes are `a`, 256 and 257, and each of the last two defines itself.
    assert_eq!(expanded(b"\x1f\x9d\x10\x61\x00\x06\x04").unwrap(), b"aaaaaa");
}

#[test]
fn only_zeros_may_follow_a_packed_file() {
    assert!(expanded(&[PACKED, &[0; 10240]].concat()).unwrap() == numbers(1000));
    assert!(expanded(&[PACKED, &[0; 10240], b"more"].concat()).is_err());
}

/// The zeros put the next member at each place around the end of a buffer.
fn check_members(member: &[u8]) {
    let read = |parts: &[&[u8]]| {
        let (file, garbage, mut text) = (parts.concat(), Garbage::default(), Vec::new());
        let compression = Compression::detect(&file).unwrap();
        compression.expand(Box::new(Cursor::new(file)), &garbage).read_to_end(&mut text).unwrap();
        assert!(text == numbers(1000).repeat(text.len() / numbers(1000).len()));
        (text.len() / numbers(1000).len(), garbage.get())
    };
    for zeros in [0].into_iter().chain(8184 - member.len()..8193 - member.len()).map(|count| vec![0; count]) {
        assert_eq!(read(&[member, &zeros]), (1, false));
        assert_eq!(read(&[member, &zeros, member, member]), (3, false));
        assert_eq!(read(&[member, &zeros, b"\x1f"]), (1, true));
        assert_eq!(read(&[member, member, &zeros, b"-- \nsent by mail\n"]), (2, true));
    }
    for cut in [12, member.len() / 2, member.len() - 1] {
        assert_eq!(
            expanded(&member[..cut]).unwrap_err().to_string(),
            "it is compressed, and has been cut short"
        );
    }
    for place in [member.len() / 2, member.len() - 2] {
        let mut file = member.to_vec();
        file[place] ^= 0x10;
        assert!(expanded(&file).is_err());
    }
}

#[test]
fn gzips_members_are_joined_and_what_follows_is_noticed() {
    check_members(&gzipped(&numbers(1000)));
}

#[cfg(feature = "compression")]
#[test]
fn so_are_those_of_bzip2_xz_and_zstd() {
    LATER.into_iter().for_each(check_members);
    let notes: &[u8] = b"\x50\x2a\x4d\x18\x02\0\0\0ab";
    assert!(expanded(&[notes, LATER[2], notes].concat()).unwrap() == numbers(1000));
}

/// Each asks for a gigabyte.
#[cfg(feature = "compression")]
#[test]
fn a_header_gets_only_so_much_memory() {
    let zstd: &[u8] = b"\x28\xb5\x2f\xfd\x00\xa0\x09\0\0a";
    for file in [include_bytes!("../../../../tests/compressed/greedy.xz"), zstd] {
        assert!(expanded(file).unwrap_err().to_string().contains("too much memory"));
    }
}

#[test]
fn damage_is_named() {
    let cases: [(&[u8], &str); 7] = [
        (b"\x1f\x9d", "cut short"),
        (b"\x1f\x9d\x90\x61", "cut short"),
        (b"\x1f\x9d\x91\x61\x00", "header"),
        (b"\x1f\x9d\x90\x61\xfe\x03", "is damaged"),
        (&PACKED[..PACKED.len() - 1], "cut short"),
        (b"\x1f\x1e\0\0\0\x01\x02\x02\x00abc\x80", "header"),
        (b"\x1f\x1e\0\0\0\x02\x01\x00a\x80", "is damaged"),
    ];
    for (file, words) in cases {
        let error = expanded(file).unwrap_err().to_string();
        assert!(error.contains(words), "{}: {error}", file.escape_ascii());
    }
}

#[test]
fn a_seven_bit_file_is_never_taken_for_packed() {
    assert_eq!(Compression::detect(b"\x1f\x1etext\n"), None);
    assert_eq!(Compression::detect(b"BZh91AY&SY is how a file of bzip2 begins\n"), None);
    assert_eq!(Compression::detect(b"\x1f\x1e\0\0\0\x01\x01\x00a\x40"), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1979),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_cut_file_gives_an_error_or_the_start_of_its_text(cut: Index) {
        let text = expanded(&WIDE[..2 + cut.index(WIDE.len() - 1)]);
        prop_assert!(text.ok().is_none_or(|text| numbers(1000).starts_with(&text)));
    }

    #[cfg(feature = "compression")]
    #[test]
    fn no_damage_makes_a_later_decoder_panic(which in 0..LATER.len(), place: Index, byte: u8) {
        let mut file = LATER[which].to_vec();
        let place = 7 + place.index(file.len() - 7);
        file[place] = byte;
        prop_assert!(expanded(&file).ok().is_none_or(|text| text == numbers(1000)));
    }

    /// A packed file says how long its text is, and must keep to that.
    #[test]
    fn no_damage_makes_a_decoder_panic(
        file in prop::sample::select(vec![WIDE, PACKED]),
        changes in prop::collection::vec((prop_oneof![2..32usize, 2..1500usize], any::<u8>()), 1..4),
    ) {
        let mut file = file.to_vec();
        changes.into_iter().for_each(|(at, byte)| file[at] = byte);
        if let (Ok(text), Some(Compression::Pack)) = (expanded(&file), Compression::detect(&file)) {
            prop_assert_eq!(&(text.len() as u32).to_be_bytes(), &file[2..6]);
        }
    }
}
