//! The statements of mandoc's eqn(7), in its order, under `--edition later`.
//!
//! What an equation says is read off a terminal, and where its parts stand off the typesetter's paper.

use crate::support::{Ran, feed, platen, run};
use platen::paper::Flash;
use platen::printer::Model;

fn display(equation: &str) -> String {
    format!(".EQ\n{equation}\n.EN\n")
}

/// The lines that a document types, with what neqn said of it.
fn type_document(document: &str) -> Ran {
    let Ran { status, out, err } = run("neqn --edition later", format!(".pl 20\n.ll 200\n.sp 5\n{document}"));
    let typed = run("col -b -x", run("nroff --edition later -Tlp", out).quiet()).quiet();
    Ran { status, out: typed.trim().into(), err }
}

fn typed(equation: &str) -> String {
    type_document(&display(equation)).quiet()
}

/// From left to right, and then from the top down.
fn typeset(equation: &str) -> Vec<Flash> {
    let script = run("eqn --edition later", format!(".sp 2i\n{}", display(equation))).quiet();
    let stream = feed(platen().args(["troff", "-t", "--edition", "later"]), script.as_bytes());
    assert!(stream.status.success() && stream.stderr.is_empty(), "{stream:?}");
    let mut flashes = Model::TYPESETTER.print(&stream.stdout).flashes(0).to_vec();
    flashes.sort_by_key(|flash| (flash.x, flash.y));
    flashes
}

/// The first flash of each of some characters.
fn find<const N: usize>(equation: &str, characters: [char; N]) -> [Flash; N] {
    let flashes = typeset(equation);
    characters.map(|wanted| match flashes.iter().find(|flash| flash.character == wanted) {
        Some(flash) => *flash,
        None => panic!("`{equation}` has no {wanted}"),
    })
}

fn letters(equation: &str) -> String {
    typeset(equation).iter().map(|flash| flash.character).collect()
}

/// Twice the distance to a character's middle.
fn middle(flash: Flash) -> i32 {
    2 * flash.x.0 + flash.width.0
}

#[track_caller]
fn assert_same(equation: &str, other: &str) {
    assert_eq!(typeset(equation), typeset(other), "`{equation}` and `{other}`");
}

#[test]
fn a_display_is_the_lines_between_two_macros() {
    assert_eq!(type_document("one\n.EQ\nx\n.\\\" a remark\n+ y\n.EN\ntwo\n").quiet(), "one x+y two");
    let others = ".EQUAL\nx sub 1\n.EN\n";
    assert_eq!(run("neqn --edition later", others).quiet(), others);
    assert_eq!(typed("x .EN y"), "x.EN y");
}

#[test]
fn white_space_delimits_words_and_is_ignored_elsewhere() {
    assert_same("\tx\t+\ty", "x + y");
    assert_same("x~sub^2", "x ~ sub ^ 2");
    assert_eq!(typed("xsub2"), "xsub2");
    assert_same("x sub{2}over\"y\"", "x sub { 2 } over \"y\"");
}

#[test]
fn a_quotation_keeps_its_spaces_and_is_not_scanned() {
    assert_eq!(typed("define foo 'bar' \"foo  ^~ over pi {}\""), "foo  ^~ over pi {}");
    assert_eq!(typed(r#""a\"b" c\"d"#), "a\"b c\"d");
}

#[test]
fn braces_group_and_nest() {
    let [x, a, b, c] = find("x sup {a {b}} c", ['x', 'a', 'b', 'c']);
    assert!(a.y < x.y && b.y == a.y && c.y == x.y);
    assert_eq!(typed("a + {} b"), "a+b");
}

#[test]
fn terms_become_glyphs() {
    let greek = "alpha beta chi delta epsilon eta gamma iota kappa lambda mu nu omega omicron phi pi psi rho sigma \
                 tau theta upsilon xi zeta DELTA GAMMA LAMBDA OMEGA PHI PI PSI SIGMA THETA UPSILON XI";
    assert_eq!(letters(greek), "αβχδεηγικλμνωοφπψρστθυξζΔΓΛΩΦΠΨΣΘΥΞ");
    let signs =
        "inter union prod int sum grad del times cdot nothing prime half partial inf <- -> +- != == <= >=";
    assert_eq!(letters(signs), "∩∪Π∫Σ∇∇×.′½∂∞←→±≠≡≤≥");
    // The typesetter has to build these.
    assert_eq!(letters("approx >> <<"), "∼∼>><<");
}

#[test]
fn later_names_of_functions_and_capitals_are_known() {
    assert!(typeset("sec csc asin acos atan asec acsc").iter().all(|flash| !flash.face.is_italic()));
    assert_eq!(letters("Gamma Alpha BETA ldots"), "ΓAB...");
}

#[test]
fn escapes_of_characters_are_kept_whole() {
    assert_eq!(letters(r"x\[->]y \[*a]2 \(~="), "x→yα2≅");
    assert_eq!(typed(r"\(dq \[u0041]\[ti]"), "\"A~");
    assert!(run("neqn --edition later", display("é→")).quiet().contains("é→"));
}

#[test]
fn a_definition_is_enclosed_in_any_character() {
    assert_eq!(typed("define foo 'one two' foo"), "one two");
    assert_eq!(typed("define foo cone twoc foo"), "one two");
    assert_eq!(typed("define \"foo\" 'one' foo"), "one");
}

#[test]
fn an_empty_key_or_value_is_an_error() {
    for (equation, words) in [
        ("x define", "no name follows define"),
        ("x define foo", "an empty definition of foo"),
        ("x define foo ''", "an empty definition of foo"),
        ("x define foo 'bar", "no closing quote"),
        ("x undef", "nothing follows undef"),
    ] {
        let ran = type_document(&format!("{}after\n", display(equation))).says(0, &[words]);
        assert_eq!(ran.out, "x after");
    }
}

#[test]
fn definitions_are_expanded_when_used_and_keys_never() {
    assert_eq!(typed("define a 'b' define b 'c' a define b 'd' a"), "c d");
    assert_eq!(typed("define a 'b' define a 'c' a b"), "c b");
    assert_eq!(typed("define foo 'define'\nfoo bar 'baz'\nbar"), "baz");
    assert_eq!(typed("define a 'x' define b 'a a' b b"), "x x x x");
}

#[test]
fn a_definition_that_refers_to_itself_is_an_error() {
    for (equation, text) in [("define a 'a' a", "a"), ("define a 'x b' define b 'a y' a", "x a y")] {
        assert_eq!(type_document(&display(equation)).says(0, &["refers to itself: a"]).out, text);
    }
}

#[test]
fn ndefine_is_for_terminals_and_tdefine_for_the_typesetter() {
    let both = "ndefine a 'n' tdefine b 't' a b";
    assert_eq!((&*typed(both), &*letters(both)), ("n b", "at"));
}

#[test]
fn delimiters_are_set_disabled_and_enabled_again() {
    let line = "so $x + 1$ [y]\n.br\n";
    let document =
        ["delim $$", "delim off", "delim on", "delim []z"].map(|statement| display(statement) + line);
    assert_eq!(
        type_document(&document.concat()).quiet(),
        "so x+1 [y]\nso $x + 1$ [y]\nso x+1 [y]\nz so $x + 1$ y"
    );
    // Neither a display nor a comment is cut by them.
    assert_eq!(type_document(".EQ\ndelim $$ a$b\n.EN\n.\\\" $Id$ x\n").quiet(), "a$b");
}

#[test]
fn gfont_and_gsize_set_the_defaults() {
    assert!(find("gfont B x", ['x'])[0].face.is_bold());
    assert!(run("eqn --edition later", display("gfont CW x")).quiet().contains("\\f(CW"));
    assert_eq!(["14", "+2", "-2"].map(|size| find(&format!("gsize {size} x"), ['x'])[0].size), [14, 12, 8]);
    assert_eq!(type_document(&display("gsize big x")).says(0, &["gsize takes a number"]).out, "x");
}

#[test]
fn set_is_thrown_away_and_undef_discards() {
    assert_eq!(typed("define key 'a b' set key key x"), "x");
    assert_eq!(typed("define a 'b' define b 'c' a undef a a b"), "c a c");
}

#[test]
fn marks_go_over_or_under_the_box_before_them() {
    let marks = [
        ("bar", "‾"),
        ("dot", "."),
        ("dotdot", ".."),
        ("dyad", "←→"),
        ("hat", "^"),
        ("tilde", "~"),
        ("vec", "→"),
    ];
    for (keyword, signs) in marks {
        let flashes = typeset(&format!("m {keyword}"));
        let (base, above): (Vec<Flash>, _) = flashes.into_iter().partition(|flash| flash.character == 'm');
        assert!(signs.chars().all(|sign| above.iter().any(|flash| flash.character == sign)), "{keyword}");
        // These are drawn high in their own squares.
        let is_high = |flash: &Flash| flash.y < base[0].y || "‾^~".contains(flash.character);
        assert!(above.iter().all(|flash| is_high(flash) && (middle(*flash) - middle(base[0])).abs() < 60));
    }
    let [base, rule] = find("m under", ['m', '_']);
    assert!(rule.y >= base.y && rule.x < base.x + base.width);
}

#[test]
fn fonts_apply_to_the_next_box() {
    let faces = find("bold a b roman c roman { italic d } font B e", ['a', 'b', 'c', 'd', 'e']);
    assert_eq!(faces.map(|flash| flash.face.name().to_owned()), ["B", "I", "R", "I", "B"]);

    let strikes =
        |equation| run("nroff -Tlp", run("neqn --edition later", display(equation)).quiet()).quiet();
    assert_eq!(strikes("italic x").trim(), "_\x08x");
    assert_eq!(strikes("fat x"), strikes("bold x"));
    assert!(run("neqn --edition later", display("bold x")).quiet().contains("\\f3"));
}

#[test]
fn size_is_given_outright_or_as_a_change() {
    let sized = find("size 14 a size +2 b size -2 c d size 99 e", ['a', 'b', 'c', 'd', 'e']);
    assert_eq!(sized.map(|flash| flash.size), [14, 12, 8, 10, 36]);
}

#[test]
fn from_and_to_set_smaller_boxes_below_and_above() {
    let [main, low, high] = find("m from a to b", ['m', 'a', 'b']);
    assert!(high.y < main.y && main.y < low.y && low.size < main.size && high.size == low.size);
    assert!([low, high].into_iter().all(|limit| (middle(limit) - middle(main)).abs() <= 2));
}

#[test]
fn sub_and_sup_share_a_main_box() {
    let [main, low, high] = find("m sub a sup b", ['m', 'a', 'b']);
    assert!(high.y < main.y && main.y < low.y && main.x < low.x && high.x < low.x + low.width);
}

#[test]
fn over_sets_a_fraction_and_sqrt_a_root() {
    let [numerator, bar, denominator] = find("a over b", ['a', '_', 'b']);
    assert!(numerator.y < bar.y && bar.y < denominator.y);
    let [sign, bar, inside] = find("sqrt m", ['√', '‾', 'm']);
    assert!(sign.x < inside.x && bar.x < inside.x + inside.width);
}

#[test]
fn left_and_right_set_delimiters_as_big_as_what_they_hold() {
    assert_eq!(typed("left ( x right ) left { y right } left [ z"), "(x){y}[z");
    assert_eq!(typed("left \"\" x right ] left < y right nothing"), "x]<y");
    let [top, bottom, high, low] = find("left ( pile { a above b above c } right )", ['⎧', '⎩', 'a', 'c']);
    assert!(bottom.y - top.y >= low.y - high.y);
    // There is no `right` without `left`.
    assert_eq!(type_document(&display("x right )")).says(0, &["syntax error"]).out, "x)");
}

#[test]
fn piles_and_columns_are_centred_or_justified() {
    let pair = |pile: &str| find(&pile.replace("ROWS", "{ m above i }"), ['m', 'i']);
    for pile in ["pile ROWS", "cpile ROWS", "matrix { col ROWS }", "matrix { ccol ROWS }"] {
        let [wide, narrow] = pair(pile);
        assert!(wide.y < narrow.y && (middle(wide) - middle(narrow)).abs() <= 2, "{pile}");
    }
    for [wide, narrow] in ["lpile ROWS", "matrix { lcol ROWS }"].map(pair) {
        assert_eq!(wide.x, narrow.x);
    }
    for [wide, narrow] in ["rpile ROWS", "matrix { rcol ROWS }"].map(pair) {
        assert_eq!(wide.x + wide.width, narrow.x + narrow.width);
    }
    let [tight, spaced] = ["pile ROWS", "cpile ROWS"].map(pair).map(|[upper, lower]| lower.y - upper.y);
    assert!(tight < spaced);
}

#[test]
fn the_rows_of_a_matrix_line_up_as_those_of_piles_do_not() {
    let [b, d] = find("matrix { ccol { a above x over y above b } ccol { c above e above d } }", ['b', 'd']);
    assert_eq!(b.y, d.y);
    let [b, d] = find("cpile { a above x over y above b } cpile { c above e above d }", ['b', 'd']);
    assert_ne!(b.y, d.y);
    assert_eq!(typed("x + matrix { }"), "x+");
}

#[test]
fn over_groups_to_the_left_and_the_others_to_the_right() {
    assert_same("a sup b sub c", "a sup {b sub c}");
    assert_ne!(typeset("a sup b sub c"), typeset("{a sup b} sub c"));
    assert_same("a sub b sub c", "a sub {b sub c}");
    assert_same("a to b from c", "a to {b from c}");
    assert_same("a over b over c", "{a over b} over c");
}

#[test]
fn operations_bind_in_their_order() {
    assert_same("size 20 a hat", "size 20 {a hat}");
    assert_same("bold a sub b", "{bold a} sub b");
    assert_same("sqrt a sup b", "sqrt {a sup b}");
    assert_same("sqrt a over b", "{sqrt a} over b");
    assert_same("a over b from c over d", "{a over b} from {c over d}");
}

#[test]
fn what_mandoc_ignores_and_1979_obeys_is_obeyed() {
    let distance = |equation| {
        let [a, b] = find(equation, ['a', 'b']);
        ((b.x - a.x - a.width).0, (b.y - a.y).0)
    };
    assert!(distance("a ~ b").0 > distance("a ^ b").0 && distance("a ^ b").0 > 0);
    assert_eq!(
        ["a fwd 50 b", "a back 50 b", "a up 50 b", "a down 50 b"].map(distance),
        [(30, 0), (-30, 0), (0, -30), (0, 30)]
    );
    let lined_up = type_document(&format!(".nf\n{}{}", display("long mark = 1"), display("x lineup = 2")));
    assert_eq!(lined_up.quiet(), "long=1\n   x=2");
}

#[test]
fn a_terminal_with_no_half_lines_takes_whole_ones() {
    let document = format!("top\n.br\nso\n{}on\n.br\nend\n", display("x sub 1 sup 2 + a over b"));
    let typed = type_document(&document).quiet();
    assert_eq!(
        typed.lines().map(str::trim_end).collect::<Vec<_>>(),
        ["top", "    2 _", "so x +  on", "    1 b", "end"]
    );
    let bracketed = type_document(&format!("so\n{}on\n", display("left ( a over b right )"))).quiet();
    assert!(bracketed.lines().any(|line| line.starts_with("so") && line.ends_with("on")), "{bracketed}");
}

#[test]
fn a_wrong_equation_is_reported_and_loses_no_text() {
    for (equation, text) in
        [("a } + b", "a+b"), ("{ a + b", "a+b"), ("a + b sub", "a+b"), ("a above + b", "a+b")]
    {
        assert_eq!(type_document(&display(equation)).says(0, &["syntax error"]).out, text);
    }
}

#[test]
fn the_edition_of_1979_has_none_of_the_new_statements() {
    assert!(run("neqn", display("undef x")).quiet().contains("unde"));
    assert!(run("eqn", display("set")).quiet().contains("\"set"));
}

#[test]
fn checkeq_leaves_the_later_edition_to_lint() {
    assert!(run("checkeq --edition later", "").err.contains("platen lint"));
}
