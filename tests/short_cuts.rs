//! nroff's short cuts give the bytes and messages of the long way round.

mod support;

use platen::message::Status;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use support::library::{self, Bare};
use support::random;

const FLAGS: &[&str] = &["", "-h", "-T450 -e", "-T300s-12 -h"];

/// Each of these signs stands for one of its alternatives, which may have more of them.
const GRAMMAR: [(char, &str); 9] = [
    ('Ⓛ', "Ⓣ;Ⓣ;\\&Ⓣ Ⓣ;w Ⓣ Ⓣ.;.Ⓡ;.Ⓡ;.Ⓡ;.Ⓡ;'Ⓡ;.;.Ⓜ Ⓐ Ⓐ;.Ⓜ Ⓐ;.Ⓜ;.if Ⓒ Ⓛ;.if !Ⓒ \\{Ⓛ\nⓁ\\};.ie Ⓒ Ⓛ\n.el Ⓛ"),
    (
        'Ⓡ',
        "br;fi;nf;na;ad;ns;rs;ps Ⓝ;sp;sp Ⓔ;ne Ⓔ;in;in Ⓔ;in +1;ti Ⓔ;ti -Ⓝ;ll;ll 30+Ⓝ;ta Ⓝ Ⓔ;ft;ft 1;ft I;ft 3;ul;ce;\
         nr a Ⓔ;nr bb +Ⓔ;nr bb -1;af a i;af a 1;rr bb;ds s Ⓣ;ds s \"Ⓣ Ⓣ;rm s;di;di;di D;it 1 T;it Ⓝ T;tm Ⓣ",
    ),
    ('Ⓒ', "n;t;Ⓔ;Ⓔ;\"Ⓘ\"\";\"Ⓘ\"1\";'Ⓘ'word';\"2\"Ⓘ\""),
    ('Ⓔ', "Ⓝ;Ⓝ;Ⓝu;Ⓝn;ⓃuⓄⓃu;ⓃⓄⓃⓄ2;-Ⓝu;1.5"),
    ('Ⓞ', "+;-;*;/;%;<;>=;=;&;:"),
    ('Ⓝ', "0;1;2;7;Ⓘ;\\\\na;\\\\n(bb"),
    ('Ⓘ', "\\\\$1;\\\\$1;\\\\$2;\\\\$3;\\\\*s;\\\\na;\\\\n(bb;\\\\n(.k;\\\\n(.$;\\\\n(nl;\\\\n(.i"),
    ('Ⓣ', "word;x;well-known;hyphenation;Ⓘ;Ⓘ;Ⓘ;aⒾbⒾ;Ⓣ Ⓣ;\\fBⓉ\\fP;Ⓣ\\c;\\(*a;\\-;it's;\tⓉ;\\h'Ⓝ'"),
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

/// Macros that call one another, and are called often enough to be prepared.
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

/// The status, the output and the messages.
fn formatted(flags: &str, document: &str) -> (Status, String, String) {
    let mut host = Bare::impatient();
    let (status, output) = library::nroff(flags, document.as_bytes(), &mut host);
    let messages: Vec<u8> =
        host.messages.into_iter().filter_map(|message| message.original).flatten().collect();
    (status, output.escape_ascii().to_string(), messages.escape_ascii().to_string())
}

/// A field delimiter that could stand in any text, though it stands in none, leaves every line to the reader.
fn formatted_unprepared(flags: &str, document: &str) -> (Status, String, String) {
    formatted(flags, &format!(".fc ~\n{document}"))
}

/// Each part stops a short cut: a character of no width the fitter's, empty strings the reader's and the
/// filler's, and capitals, which `.tr` must turn back, the typist's.
fn disguised(word: &str) -> String {
    format!("\\*z\\z\\&{}", word.to_uppercase().replace('E', "E\\*z"))
}

#[test]
fn a_prepared_macro_meets_the_same_limits_and_sees_the_same_state() {
    let bodies = [
        ".di D\n.br\ntext",
        "at \\\\n(.k and \\\\n(.k",
        ".nr a 0-1\n.nr b \\\\na\n\\\\nb",
        ".rm M\n.sp\nrest",
        ".rn sp br\n.sp 2\nx\n.br",
    ];
    for body in bodies {
        let document = format!(".de M\n.if \\\\$1>9 \\{{\\\n{body}\n.\\}}\n..\n")
            + &(1..20).map(|turn| format!(".M {turn}\nword\n")).collect::<String>();
        assert_eq!(formatted("", &document), formatted_unprepared("", &document), "{body}");
    }
}

proptest! {
    #![proptest_config(random::seeded(2000))]

    #[test]
    fn plain_words_come_out_as_others_do(words in random::plain_words(), flags in select(FLAGS)) {
        let gap = |word: &str| [" ", "  ", ".\n", "\n", " ", " \\fB", " \\fR", " "][word.len() % 8];
        let text = |spell: fn(&str) -> String| words.iter().map(|word| spell(word) + gap(word)).collect::<String>();
        let to_small: String = ('a'..='z').flat_map(|letter| [letter.to_ascii_uppercase(), letter]).collect();
        let slowed = format!(".tr {to_small}\n{}\n", text(disguised));
        prop_assert_eq!(formatted(flags, &format!("{}\n", text(str::to_owned))), formatted(flags, &slowed));
    }

    #[test]
    fn prepared_macros_do_as_others_do(document in document_with_macros(), flags in select(FLAGS)) {
        let expected = formatted_unprepared(flags, &document);
        // The two ways count their work a little differently.
        prop_assume!(expected.0 != Status::LIMIT);
        prop_assert_eq!(formatted(flags, &document), expected);
    }
}
