//! Markdown comes out as a page, and its text stays text.

use crate::support::library::{self, Bare};
use crate::support::{Folder, random, run};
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
    let expected = "[image: logo] <s> <u>\n\nA & B\n\na Vec<T> <script>x</script>\nb c <v>\n\n<!-- open";
    assert_eq!(rendered("", html).trim(), expected);
}

/// The lines on the paper, less the margins of the page.
#[track_caller]
fn assert_typed(markdown: &str, expected: &str) {
    assert_eq!(rendered("", markdown).trim_matches('\n').trim_end(), expected, "{markdown}");
}

#[test]
fn mathematics_is_typed_as_it_stands() {
    for line in
        [r"So $p = a*b*c$, $S = \{1\}$, $\hat{x}_{1} + \hat{y}_{2}$ and $$a\,b$$.", "From $5-$6 to $7."]
    {
        assert_typed(line, line);
    }
    assert_typed("It costs $5 *or* $6, and `$$`\n- is\n- `$$`", "It costs $5 or $6, and $$\n\n* is\n* $$");
    let display = ["$$", r"a \\", "=", "- b", "  # c", "---", "$$"];
    for (margin, indent) in [("", 4), ("> ", 8)] {
        let lines = |margin: &str| display.map(|line| format!("{margin}{line}")).join("\n");
        assert_typed(&lines(margin), &lines(&" ".repeat(indent)));
    }
    assert_typed("- so $$\n  F\n  =\n  $$\n  then", "* so\n\n      $$\n      F\n      =\n      $$\n\n  then");
    assert_typed("```\n$$\n```\n# $$", &format!("    $$\n\n{:>37}", "$$"));
}

#[test]
fn an_alert_has_its_title() {
    for title in ["Note", "Tip", "Important", "Warning", "Caution"] {
        let alert = format!("> [!{}]\n> Stop the motor.", title.to_uppercase());
        assert_typed(&alert, &format!("    {title}\n\n    Stop the motor."));
    }
}

#[test]
fn front_matter_is_only_at_the_top() {
    assert_typed("+++\na = \"*b*\"\nc = 1\n+++\ntext", "    a = \"*b*\"\n    c = 1\n\ntext");
    assert_typed("---\r\n# a\r\nb: *c*\r\n...\r\ntext", "    # a\n    b: *c*\n\ntext");
    let rule = "-".repeat(72);
    assert_typed("one\n\n---\nb: *c*\nd\n\n---\ntwo", &format!("one\n\n{rule}\n\nb: c d\n\n{rule}\n\ntwo"));
    assert_typed("---\nSome *prose*\n\n---\ntwo", &format!("{rule}\n\nSome prose\n\n{rule}\n\ntwo"));
}

#[test]
fn words_that_a_browser_would_drop_are_kept() {
    let lines = [
        "If x <a and y> b then stop.",
        "A Vec<B>, a Box<P> or an Option<U>.",
        "Use <table>, <li> and <section>, with <input> from <source>.",
        "Put <script> and </script> around it.",
    ];
    lines.into_iter().for_each(|line| assert_typed(line, line));
    assert_typed("Vec<B> is <B>bold</B>", "Vec<B> is bold");
    assert_typed("<div>Vec<U> if a <b then c", "Vec<U> if a <b then c");
    assert_typed("<tr><td>no<td>table", "no table");
    assert_typed("<script>\nnever ended", "<script> never ended");
    assert_typed(
        "| op | means |\n|-|-|\n| `a | b` | bitwise or |\n| $|x|$ | size |\n| 1 | 2 | *3* |",
        "op     means\n-----  ----------\na | b  bitwise or\n$|x|$  size\n1      2 | 3",
    );
    let definitions = "[a][]\n\n[a]: LICENSE\n[b]: https://example.org\n[//]: # (unseen)\n[Note]: fragile\n";
    let ran = run("render --markdown", definitions).says(0, &["`[Note]: fragile`", "is left out\n"]);
    assert_eq!(ran.out.trim(), "a <LICENSE>");
}

#[test]
fn html_has_its_entities_and_may_be_in_capitals() {
    assert_typed("<P>&#65;&#x42; &lt;&num;&gt; AT&T<BR><A HREF='u?a&amp;b'>c</A>", "AB <#> AT&T\nc <u?a&b>");
    assert_typed("<style>\np { a: b }\n</style>\n<script>if (a<b) c('<p>')</script>\n\ntext", "text");
    assert_typed("<div>a<style>\nb {}\n\nc {}\n</style>\n\nd", "a\n\nd");
    assert_typed("a <svg><title>b</title></svg> <img alt=c src='data:image/png,AAAA'>", {
        "a [image: ] [image: c] <data:image/png,>"
    });
}

#[test]
fn html_above_and_below_the_line_is_marked() {
    assert_typed(
        "4 m<sup>2</sup> x<sup>n+1</sup> H<sub>2</sub>O 1<sup>st</sup> <del>no</del> <sub>small print</sub>",
        "4 m^2 x^(n+1) H_2O 1st ~~no~~ small print",
    );
}

#[test]
fn html_blocks_come_out_as_markdowns_own() {
    let pairs = [
        ("<ol start=3><li>a</li><li>b</li></ol>", "3. a\n4. b"),
        ("<UL><LI>a<UL><LI>b<LI>c</UL><LI>d</UL>e", "- a\n  - b\n  - c\n- d\n\ne"),
        ("<ul><li>a</li><ul><li>b</li></ul></ul>", "- a\n  - b"),
        ("<ul>\n<li>\n\n*a*\n\n    b\n\n</ul>\n\nc", "- *a*\n\n      b\n\nc"),
        ("<pre>\nif a &lt; b:\n    <b>c</b>\n\nd\n</pre>", "```\nif a < b:\n    c\n\nd\n```"),
        ("<h1>a</h1><H2>b</H3>c<hr><h3>d\n\ne", "# a\n## b\nc\n***\n### d\ne"),
        ("<blockquote><p>a<p>b</blockquote>c", "> a\n>\n> b\n\nc"),
        ("<details>\n<summary>a</summary>\n\n- b\n\n</details>", "**a**\n\n- b"),
        ("<p><b>a\n\nb <i>c</i> <kbd>d</kbd>", "**a**\n\nb *c* `d`"),
        (
            "<table><tr><th>Part<th>Here<th>Due<tr><td>spool<td>4<td><tr><td>eyelet<td><td align=right>4</table>",
            "Part|Here|Due\n-|-|-:\nspool|4||\neyelet||4",
        ),
    ];
    for (html, markdown) in pairs {
        for printer in ["630", "cat"] {
            let sent = |text: &str| {
                let mut settings = Settings::new(library::options(""));
                (settings.kind, settings.machine.model) = (Some(Kind::Markdown), Model::named(printer));
                let printout = library::printout(settings, text.as_bytes(), &mut Bare::default()).unwrap();
                printout.typescript.driven_bytes()
            };
            assert!(sent(html) == sent(markdown), "on {printer}: {html}\n{}", rendered("", html));
        }
    }
}

#[test]
fn html_has_lists_that_markdown_lacks() {
    assert_typed("<ol type=a start=26><li>b<li>c<li value=4>e</ol>", "z.  b\naa. c\nd.  e");
    assert_typed("<ol type=I reversed><li>a<ol><li>b</ol><li>c</ol>", "II. a\n    1.  b\nI.  c");
    assert_typed("<dl><dt>a<dd>b<dt>c</dt><dd>d</dd></dl>", "a\n    b\n\nc\n    d");
}

#[test]
fn html_cells_span_and_hold_blocks() {
    let spans = "<table><caption>Stock</caption><tr><th rowspan=2>Part<th colspan=2>Counted\n\
                 <tr><th>In<th>Out<tr><td rowspan=2>spool<td>1<td>2<tr><td><td>4<tr><td colspan=2>none here<td>9</table>";
    let expected =
        "Stock\n\nPart   Counted\n       In  Out\n-----  --  ---\nspool  1   2\n           4\nnone here  9";
    assert_typed(spans, expected);
    let list = rendered("--columns 10", spans);
    assert!(list.contains("Counted:\nOut: 4"), "{list}");
    assert_typed(
        "<table><tr><td>\n\n```\nif a:\n  b\n```\n\n</td><td><ul><li>c<li>d</ul></td></tr></table>",
        "if a:  * c\n  b    * d",
    );
    assert_typed("<table><td>a<td><table><tr><td>b<td>c<tr><td>d</table></table>", "a  b; c\n   d");
}

#[test]
fn an_html_heading_has_a_bookmark() {
    let folder =
        Folder::with(&[("a.md", "<h1>Ink<br>\n<i>pots</i></h1>\n\ntext\n\n<H2>Lids &amp; corks</H2>\n")]);
    folder.run("render --markdown a.md --output out.pdf").quiet();
    assert_eq!(super::books::bookmarks(&folder), ["1 Ink pots 1", "2 Lids & corks 1"]);
}

#[test]
fn a_long_address_is_cut_at_a_joint_and_gains_no_space() {
    let start = "https://example.org/ribbons/and/spools/of/every/kind/that/there/is/";
    assert_typed(&format!("{start}catalogue.html"), &format!("{start}\ncatalogue.html"));
    let typeset = rendered("--printer cat", &format!("{start}illlillilliillilli"));
    assert_eq!(Vec::from_iter(typeset.trim().lines().map(str::trim)), [start, "illlillilliillilli"]);
}

#[test]
fn a_heading_is_not_repeated_after_a_tables_last_row() {
    for rows in 48..56 {
        let text = rendered("", &format!("| Heading |\n|-|\n{}\nend", "| row |\n".repeat(rows)));
        assert!(text.rfind("Heading") < text.rfind("row"), "{rows} rows");
    }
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
    for nest in ["> ", "- ", "1. ", "*a ", "[", "<ul><li>", "<table><td colspan=99>", "<b>"] {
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
        "\n$$\n",
        "$",
        "\n\n<table><tr><th>",
        "<td>",
        "<td colspan=2 rowspan=2>",
        "<tr>",
        "</table>",
        "\n<ol><li>",
        "<li>",
        "</ol>",
        "\n<pre>",
        "</pre>",
        "\n<h2>",
        "</h2>",
        "<b>",
        "</b>",
        "<dl><dd>",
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
        Event::Text(text) | Event::Code(text) | Event::Html(text) => text.matches('Z').count(),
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
