//! Markdown comes out as a page, and its text stays text.

use crate::support::library::{self, Bare};
use crate::support::{random, run};
use platen::job::{Kind, Settings};
use platen::printer::Model;
use proptest::prelude::*;

const README: &str = r#"# A Title

Some *emphasis*, **strength**, `code`, ~~error~~ and a [link](https://example.org "to there").[^note]
A line that ends\
in a break.

## Lists

- one
- two, which is long enough to go on over the end of the line and on to another
  1. first
  2. second
     - [x] deepest
-

9. loose

10. items

    with a paragraph

> A quotation
>
> > within another

### Code and a table

```c
int main(void) {
	return 0;
}
```

| Part | Count | What it is for |
|:---|---:|:---:|
| ribbon | 2 | ink[^table] |
| platen | 10 | backs the paper, and turns it up a line at a time for as long as there is any left |

---

![a picture](page.png) <kbd>Enter</kbd><!-- unseen --> <https://example.org>

[^note]: A footnote.
[^table]: A table's note goes at the end.
"#;

fn rendered(flags: &str, markdown: &str) -> String {
    run(&format!("render --markdown {flags}"), markdown).quiet()
}

#[test]
fn each_kind_of_block_has_its_shape() {
    let ran = run("render --printer 630", README).says(0, &["standard input is Markdown"]);
    assert_eq!(ran.err.lines().count(), 1);
    insta::assert_snapshot!(ran.out.trim_end());
}

#[test]
fn emphasis_is_underlined_and_strength_is_bold() {
    let mut settings = Settings::new(library::options(""));
    settings.kind = Some(Kind::Markdown);
    let printout = library::printout(settings, "a *b* **c** é\n".as_bytes(), &mut Bare::default()).unwrap();
    let rows = printout.typescript.typed().paper().rows(0);
    let cells = rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.character != ' ');
    let styles: Vec<_> = cells.map(|cell| (cell.character, cell.is_underlined, cell.is_bold)).collect();
    assert_eq!(styles, [('a', false, false), ('b', true, false), ('c', false, true), ('é', false, false)]);
}

#[test]
fn text_is_never_obeyed() {
    let lines = [".so /etc/passwd", "'Tis \\fB\\n(yr \\e", ".TS", ".EQ", ".[", "T{", "=", "\\&x"];
    let code = format!("```\n{}\n```\n", lines.join("\n"));
    let text = rendered("", &code);
    assert_eq!(text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>(), lines);
    let table = rendered("", "| .TE | _ |\n|---|---|\n| T{ | = |\n| .sp | \\\\^ |\n\n# .bp\n\n.ex\n\nend\n");
    let words: Vec<&str> = table.split_whitespace().collect();
    assert_eq!(words, [".TE", "_", "---", "--", "T{", "=", ".sp", "\\^", ".bp", ".ex", "end"]);
}

#[test]
fn html_for_looks_is_read_and_any_other_is_text() {
    let html = "<div align=center><a href='u'><img alt=\"logo\"\nsrc=s /></a><p><b>A &amp; B</b></p><!-- x --></div>\n\n\
                a Vec<T> <script>x</script><br>b <a href=\"v\">c\n\n<!-- open";
    let expected = "[image: logo] <s> <u>\nA & B\n\na Vec<T> <script>x</script>\nb c <v>\n\n<!-- open";
    assert_eq!(rendered("", html).trim(), expected);
}

#[test]
fn a_table_that_is_too_wide_becomes_a_list() {
    let text =
        rendered("--columns 20", "| first | second | third | fourth |\n|-|-|-|-|\n| a | b | c | d |\n");
    assert_eq!(text.trim(), "first: a\nsecond: b\nthird: c\nfourth: d");
}

#[test]
fn a_tables_heading_is_on_each_of_its_pages() {
    let text = rendered("", &format!("| Heading |\n|-|\n{}", "| row |\n".repeat(100)));
    assert_eq!((text.matches("Heading").count(), text.matches("row").count()), (2, 100));
    let tall = rendered("", &format!("| {} |\n|-|\n{}", "Heading<br>".repeat(70), "| row |\n".repeat(300)));
    assert_eq!((tall.matches("Heading").count(), tall.matches("row").count()), (70, 300));
}

#[test]
fn markdown_is_bounded_by_the_limits() {
    let long = "word ".repeat(1000);
    run("render --markdown --max-stored-text 4000", &long).says(3, &["--max-stored-text"]);
    // The heading is repeated for each row.
    let growing = format!("{}{long}|\n{}|\n{}", "|a".repeat(30), "|-".repeat(30), "|b|\n".repeat(200));
    run("render --markdown --max-stored-text 100000", growing).says(3, &["--max-stored-text"]);
    for nest in ["> ", "- ", "1. ", "*a ", "["] {
        run("render --markdown", format!("{}deep\n", nest.repeat(5000))).says(0, &["deep"]);
    }
}

fn markdown() -> impl Strategy<Value = String> {
    let marks = [
        "\n",
        "\n\n",
        "\n# ",
        "\n### ",
        "\n- ",
        "\n  - ",
        "\n1. ",
        "\n> ",
        "\n    ",
        "\n```\n",
        " *",
        "** ",
        "`",
        " | ",
        "[^a] ",
        "[^b]",
        "\n\n[^a]: ",
        "\n\n[^b]: ",
        "\n\n|-|-|\n|-|-|\n",
        "\n\n---\n\n",
        "\n.",
        "\\",
        " é ",
        "  \n",
        "\t",
    ];
    let piece = prop_oneof![
        8 => prop::sample::select(marks.to_vec()).prop_map(String::from),
        8 => "(Z{1,9} ){1,12}",
        1 => "Z{150} ",
    ];
    prop::collection::vec(piece, 0..90).prop_map(|pieces| pieces.concat())
}

/// The `Z`s that Markdown itself keeps.
fn letters_in(markdown: &str) -> usize {
    use pulldown_cmark::{Event, Options, Parser};
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
    let count = |event| match event {
        Event::Text(text) | Event::Code(text) => text.matches('Z').count(),
        _ => 0,
    };
    Parser::new_ext(markdown, options).map(count).sum()
}

proptest! {
    #![proptest_config(random::seeded(150))]

    #[test]
    fn no_letter_is_lost_and_no_line_is_too_long(markdown in markdown(), printer in 0..12_usize, columns in prop::option::of(16..100_u16)) {
        let (mut settings, mut host) = (Settings::new(library::options("")), Bare::default());
        settings.kind = Some(Kind::Markdown);
        (settings.machine.model, settings.machine.columns) = (Model::all().nth(printer), columns);
        let printout = library::printout(settings, format!("\n{markdown}").as_bytes(), &mut host).unwrap();
        let printer = printout.typescript.typed();
        prop_assert_eq!(printout.typescript.overrun(&printer), None);
        let letters = printer.paper().marks().iter().filter(|mark| mark.glyph == 'Z').count();
        // A table's heading may be printed more than once.
        prop_assert!(letters >= letters_in(&markdown), "{letters} of {}", letters_in(&markdown));
        prop_assert!(host.messages.iter().all(|message| message.summary.as_ref().is_some_and(|said| said.contains("lacks"))), "{:?}", host.messages);
    }
}
