//! The fast paths give the bytes, messages and statuses of the plain ones.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{Paths, formatted};
use crate::host::message::Status;

const FLAGS: &[&str] = &[
    "",
    "-h",
    "-T450 -e",
    "-T300s-12 -h",
    "-Tcat",
    "-Tcat",
    "later",
    "later",
    "later -Tcat",
    "fitted",
    "fitted -Tcat",
];

/// Each of these signs stands for one of its alternatives, which may have more of them.
const GRAMMAR: [(char, &str); 9] = [
    (
        'Ⓛ',
        "Ⓣ;Ⓣ;\\&Ⓣ Ⓣ;w Ⓣ Ⓣ.;.Ⓡ;.Ⓡ;.Ⓡ;.Ⓡ;'Ⓡ;.;.Ⓜ Ⓐ Ⓐ;.Ⓜ Ⓐ;.Ⓜ;.Ⓜ \\\\$@;.if Ⓒ Ⓛ;.if !Ⓒ \\{Ⓛ\nⓁ\\};.ie Ⓒ Ⓛ\n.el Ⓛ",
    ),
    (
        'Ⓡ',
        "br;fi;nf;na;ad;ns;rs;ps Ⓝ;ps;ps -Ⓝ;nh;sp;sp Ⓔ;ne Ⓔ;in;in Ⓔ;in +1;ti Ⓔ;ti -Ⓝ;ll;ll 30+Ⓝ;ta Ⓝ Ⓔ;ft;ft 1;ft I;ft 3;ul;ce;\
         nr a Ⓔ;nr bb +Ⓔ;nr bb -1;af a i;af a 1;rr bb;ds s Ⓣ;ds s \"Ⓣ Ⓣ;rm s;di;di;di D;it 1 T;it Ⓝ T;tm Ⓣ;\
         itc 1 T;shift;ft CW;nr long Ⓔ;bd I Ⓝ;ss 2Ⓝ",
    ),
    ('Ⓒ', "n;t;Ⓔ;Ⓔ;\"Ⓘ\"\";\"Ⓘ\"1\";'Ⓘ'word';\"2\"Ⓘ\""),
    ('Ⓔ', "Ⓝ;Ⓝ;Ⓝu;Ⓝn;ⓃuⓄⓃu;ⓃⓄⓃⓄ2;-Ⓝu;1.5;(ⓃⓄⓃ)ⓄⓃ"),
    ('Ⓞ', "+;-;*;/;%;<;>=;=;&;:;<?;>?"),
    ('Ⓝ', "0;1;2;7;Ⓘ;\\\\na;\\\\n(bb"),
    (
        'Ⓘ',
        "\\\\$1;\\\\$1;\\\\$2;\\\\$3;\\\\*s;\\\\na;\\\\n(bb;\\\\n(.k;\\\\n(.$;\\\\n(nl;\\\\n(.i;\\\\$*;\\\\n[long];\\\\*[s];\\\\nf",
    ),
    (
        'Ⓣ',
        "word;x;off;f;fine;\\[co];well-known;hyphenation;Ⓘ;Ⓘ;Ⓘ;aⒾbⒾ;Ⓣ Ⓣ;\\fBⓉ\\fP;Ⓣ\\c;\\(*a;\\-;it's;\tⓉ;\\h'Ⓝ'",
    ),
    ('Ⓐ', "1;2;3;word;Ⓣ;Ⓘ;\"Ⓘ\";\"Ⓣ Ⓣ\";\"\";\"a\"\"b\";-1;.br"),
];

/// Adds `pattern` to `text`. `Ⓜ` is the `callee`, so that no macro calls itself.
fn expand(pattern: &str, callee: &str, choices: &mut impl Iterator<Item = Index>, text: &mut String) {
    for sign in pattern.chars() {
        match GRAMMAR.iter().find(|rule| rule.0 == sign) {
            Some((_, alternatives)) => {
                let alternatives: Vec<&str> = alternatives.split(';').collect();
                let chosen = choices.next().map_or("1", |choice| choice.get::<&str>(&alternatives));
                expand(chosen, callee, choices, text);
            }
            None if sign == 'Ⓜ' => *text += callee,
            None => text.push(sign),
        }
    }
}

/// Macros that call one another, and are called often enough to be compiled.
fn document_with_macros() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<Index>(), 500).prop_map(|choices| {
        let (mut choices, mut text) = (choices.into_iter(), String::new());
        let parts = [
            (".pl 20\n.de T\n.Ⓡ\n.Ⓡ\n..\n.de F\n'sp\n.nr a Ⓔ\n..\n.wh -3 F\n.de C\nⓁ\nⓁ\nⓁ\n..\n", "no"),
            (".de B\nⓁ\nⓁ\nⓁ\nⓁ\n..\n", "C"),
            (".de A\nⓁ\n.Ⓜ Ⓐ Ⓐ\nⓁ\nⓁ\n..\n", "B"),
        ];
        parts.iter().for_each(|(pattern, callee)| expand(pattern, callee, &mut choices, &mut text));
        let mut calls = String::new();
        expand(&".Ⓜ Ⓐ Ⓐ Ⓐ\nsome more words\n.di\n".repeat(20), "A", &mut choices, &mut calls);
        // An argument that named itself would be read for ever.
        text + &calls.replace(r"\\$", "") + ".br\n.D\n"
    })
}

/// Text, and whatever changes the way that it is read, measured, fitted or typed, in any order.
fn jumble() -> impl Strategy<Value = String> {
    const PIECES: &str = " ; ; ; ;  ;\n;\n;\n ;\n\n;.\n;-;well-known;hyphenation;internationalization;\\%;\\c;\\p;\\&;\\-;\\|;\\ ;\t;\x08;~;\\(em;\\(*p;\
        \\fI;\\fB;\\fR;\\fP;\\s-1;\\e;\\z;\\h'1';\\u;\\d;\\w'a b';\\l'3';\\o'ab';\\b';\\ja;\\ka;\\na;\\n(.k;\\n(.w;\\n(hp;\\*s;\\\"; \\\n;\\;\
        \n.br\n;\n.ul\n;\n.cu\n;\n.ce\n;\n.nf\n;\n.fi\n;\n.na\n;\n.ad c\n;\n.ad b\n;\n.ll 12\n;\n.ll 150\n;\n.in 3\n;\n.hy 14\n;\n.nm 1\n;\
        \n.tr ~\n;\n.tr ab\n;\n.tr a\\|\n;\n.hc ~\n;\n.hc\n;\n.fc ~\n;\n.fc\n;\n.uf B\n;\n.ev 1\n;\n.ev\n;\n.di s\n;\n.di\n;\n.ds s ;\n.tl ';\n.if 1 ;\n.M ;\
        f;ff;fi;\\nf;\\s20;\\s0;\\:;\\~;\\(aq;\\f[B];\\[:u];.);\n.lg 2\n;\n.cs R 20\n;\n.ss 30\n;\n.fz S I 8\n;\n.char a bc\n";
    const TRAPS: &str =
        ".pl 9\n.de T\n.ft B\n'tl 'x'%\n.tr e\\^\n..\n.wh 3 T\n.de M\n\\\\&\\\\$2 \\\\$1\n..\n";
    let piece = prop_oneof![select(Vec::from_iter(PIECES.split(';'))).prop_map(String::from), "[a-z]{1,9} ?"];
    prop::collection::vec(piece, 1..250).prop_map(|pieces| format!("{TRAPS}{}\n", pieces.concat()))
}

fn compare(flags: &str, document: &str) -> Result<(), TestCaseError> {
    let expected = formatted(flags, document, Paths::Plain);
    // The two ways count their work a little differently.
    prop_assume!(expected.0 != Status::LIMIT);
    prop_assert_eq!(formatted(flags, document, Paths::Fast), expected);
    Ok(())
}

/// The seed is fixed, so a failure comes back; `PROPTEST_RNG_SEED` gives another.
fn seeded() -> ProptestConfig {
    let usual = ProptestConfig::default();
    let rng_seed = if usual.rng_seed == RngSeed::Random { RngSeed::Fixed(1979) } else { usual.rng_seed };
    ProptestConfig { cases: 2000, rng_seed, failure_persistence: None, ..usual }
}

#[test]
fn a_compiled_macro_meets_the_same_limits_and_sees_the_same_state() {
    let bodies = [
        ".di D\n.br\ntext",
        "at \\\\n(.k and \\\\n(.k",
        ".nr a 0-1\n.nr b \\\\na\n\\\\nb",
        ".rm M\n.sp\nrest",
        ".rn sp br\n.sp 2\nx\n.br",
        ".if \\\\$1=12 .rm sp\nx\n.sp",
    ];
    for body in bodies {
        let document = format!(".de M\n.if \\\\$1>9 \\{{\\\n{body}\n.\\}}\n..\n")
            + &(1..20).map(|turn| format!(".M {turn}\nword\n")).collect::<String>();
        assert_eq!(formatted("", &document, Paths::Fast), formatted("", &document, Paths::Plain), "{body}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn prose(words in prop::collection::vec("[a-z]{1,14}", 1..200), flags in select(FLAGS)) {
        let gap = |word: &str| [" ", "  ", ".\n", "\n", " ", " \\fB", " \\fR", " "][word.len() % 8];
        compare(flags, &(words.iter().map(|word| word.clone() + gap(word)).collect::<String>() + "\n"))?;
    }

    #[test]
    fn macros(document in document_with_macros(), flags in select(FLAGS)) {
        compare(flags, &document)?;
    }

    #[test]
    fn anything(document in jumble(), flags in select(FLAGS)) {
        compare(flags, &document)?;
    }
}
