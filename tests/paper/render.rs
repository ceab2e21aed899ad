//! Pictures of paper, read back by other people's libraries.

use crate::support;
use crate::support::{Folder, PAPER, Ran};
use pdf_extract::{Document, MediaBox, OutputDev, OutputError, Transform};
use platen::printer::Model;
use platen::render::{self, Format, Style};
use tiny_skia::Pixmap;

/// Each page's size, and its characters with their places from the top left, in points.
#[derive(Default)]
struct Pages(Vec<Page>);

struct Page {
    size: (f64, f64),
    characters: Vec<(String, f64, f64)>,
}

impl OutputDev for Pages {
    fn begin_page(
        &mut self,
        _: u32,
        size: &MediaBox,
        _: Option<(f64, f64, f64, f64)>,
    ) -> Result<(), OutputError> {
        self.0.push(Page { size: (size.urx.round(), size.ury.round()), characters: Vec::new() });
        Ok(())
    }

    fn output_character(
        &mut self,
        at: &Transform,
        _: f64,
        _: f64,
        _: f64,
        text: &str,
    ) -> Result<(), OutputError> {
        let (page, tenths) = (self.0.last_mut().unwrap(), |points: f64| (points * 10.0).round() / 10.0);
        page.characters.push((text.into(), tenths(at.m31), tenths(page.size.1 - at.m32)));
        Ok(())
    }

    fn end_page(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn begin_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_word(&mut self) -> Result<(), OutputError> {
        Ok(())
    }

    fn end_line(&mut self) -> Result<(), OutputError> {
        Ok(())
    }
}

fn pdf(flags: &str, document: &str) -> Vec<Page> {
    let (folder, mut pages) = (Folder::with(&[("in", document)]), Pages::default());
    folder.run(&format!("render --source {flags} in --output out.pdf")).quiet();
    pdf_extract::output_doc(&Document::load_mem(&folder.read("out.pdf")).unwrap(), &mut pages).unwrap();
    pages.0
}

fn words(page: &Page) -> String {
    page.characters.iter().map(|(text, ..)| text.as_str()).collect()
}

#[test]
fn a_pdf_has_true_sizes_and_places() {
    let pages = pdf("-T450", ".nf\n.sp 6\nA\\h'1i'B\\uC\\d\n.bp\nD\n");
    assert_eq!(pages.iter().map(|page| page.size).collect::<Vec<_>>(), [(612.0, 792.0); 2]);
    let inked: Vec<_> = pages[0]
        .characters
        .iter()
        .filter(|(text, ..)| text != " ")
        .map(|(text, x, y)| (&**text, *x, *y))
        .collect();
    assert_eq!(inked, [("C", 158.4, 75.0), ("A", 72.0, 81.0), ("B", 151.2, 81.0)]);
    assert_eq!(pdf("-T450-12", "AB\n")[0].characters[1].1, 78.0);
    assert_eq!(pdf("--paper a4", "A\n")[0].size, (595.0, 842.0));
    assert_eq!(pdf("--paper a4 --page-lines 70", "A\n")[0].size, (595.0, 842.0));
    assert_eq!(pdf("--paper a4 --page-lines 72", "A\n")[0].size, (595.0, 864.0));
    assert_eq!(pdf("--paper fanfold", "A\n")[0].size, (684.0, 792.0));
}

#[test]
fn a_pdf_can_be_searched_for_underlined_bold_and_plotted_words() {
    for flags in ["-T37", "-T450", "-T300s"] {
        assert_eq!(
            words(&pdf(flags, "\\fIunder\\fP \\fBbold\\fP \\(*p\\(*a\n")[0]),
            "under bold πα",
            "{flags}"
        );
    }
    let second = pdf("--printer 630 --pages 2-", PAPER);
    assert!(second.len() == 1 && words(&second[0]).contains("Even the fastest leaves time"));
}

/// What troff makes of `document`, as a PDF's pages.
fn typeset(document: &str) -> (Vec<Page>, Document) {
    let stream = support::feed(support::platen().args(["troff", "-t"]), document.as_bytes()).stdout;
    let (paper, mut file, mut pages) = (Model::TYPESETTER.print(&stream), Vec::new(), Pages::default());
    render::render(&paper, &[0], Format::Pdf, Style::default(), &mut file).unwrap();
    let document = Document::load_mem(&file).unwrap();
    pdf_extract::output_doc(&document, &mut pages).unwrap();
    (pages.0, document)
}

#[test]
fn a_typeset_pdf_is_read_in_order_with_its_ligatures_and_greek() {
    let lines = ".nf\n.bd I 3\nfirst \\s14office\\s0 staff\nset \\fIbackward\\fP \\(*a\\(*W\nx\\u2\\d a_b \\o'e\\(aa'\n";
    assert_eq!(words(&typeset(lines).0[0]), ["first office staff", "set backward αΩ", "x2 a_b é"].concat());
}

#[test]
fn code_is_copied_from_a_typeset_pdf_as_it_was_written() {
    let copied = |flags: &str, document: &str| {
        let folder = Folder::with(&[("in", document)]);
        folder.run(&format!("render --printer cat {flags} in --output out.pdf")).quiet();
        // This reader, like a viewer, takes any wide gap for a space.
        let text = pdf_extract::extract_text_from_mem(&folder.read("out.pdf")).unwrap();
        Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")))
    };
    let lines =
        [r#"printf("a_b %d\n", x_y); cd ~/src; f({y})"#, "{}", "\"^\"", "______ __init__", "a@#b 'c' `d`"];
    let code = lines.join("\n");
    for (flags, document) in [("--text", format!("{code}\n")), ("--markdown", format!("```\n{code}\n```\n"))]
    {
        let copied = copied(flags, &document);
        assert!(lines.iter().all(|line| copied.iter().any(|copy| copy == line)), "{flags}: {copied:#?}");
    }
    let page = copied("--edition later", ".TH A 1\n.SH B\n.EX\nspool \\(aqred ink\\(aq it's\n.EE\n");
    assert!(page.iter().any(|line| line.ends_with("spool 'red ink' it’s")), "{page:#?}");
}

#[test]
fn a_typeset_pdf_has_each_glyph_where_it_was_flashed() {
    let page = &typeset(".nf\n.sp |1i\nm\\h'1i'A\\s36B\\s0C\n").0[0];
    let inked = page.characters.iter().filter(|(text, ..)| text != " ");
    // In units of 1/432 inch, m is 53 wide, A is 48, and B is 138 in 36 point.
    let expected = [432, 917, 965, 1103].map(|units| ((f64::from(units) / 0.6).round() / 10.0, 84.0));
    assert_eq!(inked.map(|&(_, x, y)| (x, y)).collect::<Vec<_>>(), expected);
    assert_eq!(page.size, (612.0, 792.0));
}

#[test]
fn a_typeset_heading_has_a_bookmark_on_its_own_page() {
    let folder = Folder::with(&[("in", ".NH\nFirst\n.PP\nOne.\n.bp\n.NH\nSecond\n.PP\nTwo.\n")]);
    folder.run("render --printer cat -ms in --output out.pdf").quiet();
    let contents = Document::load_mem(&folder.read("out.pdf")).unwrap().get_toc().unwrap().toc;
    let marks: Vec<_> = contents.iter().map(|entry| (entry.title.as_str(), entry.page)).collect();
    assert_eq!(marks, [("1. First", 1), ("2. Second", 2)]);
}

#[test]
fn a_pdf_holds_only_the_glyphs_that_it_uses() {
    let document = typeset("lulllull\\fBl\n").1;
    let mut streams = document.objects.values().filter_map(|object| object.as_stream().ok());
    let is_font = |name: &[u8]| name == b"CIDFontType0C";
    let file =
        streams.find(|stream| stream.dict.get(b"Subtype").and_then(|name| name.as_name()).is_ok_and(is_font));
    let file = file.unwrap().decompressed_content().unwrap();
    let font = ttf_parser::cff::Table::parse(&file).unwrap();
    // The first is for a missing glyph. The third is the u, and the others are as tall as an l.
    assert_eq!(font.number_of_glyphs(), 4);
    let top = |glyph| font.outline(ttf_parser::GlyphId(glyph), &mut NoPen).unwrap().y_max / 100;
    assert_eq!([1, 2, 3].map(top), [7, 4, 7]);
}

struct NoPen;

impl ttf_parser::OutlineBuilder for NoPen {
    fn move_to(&mut self, _: f32, _: f32) {}
    fn line_to(&mut self, _: f32, _: f32) {}
    fn quad_to(&mut self, _: f32, _: f32, _: f32, _: f32) {}
    fn curve_to(&mut self, _: f32, _: f32, _: f32, _: f32, _: f32, _: f32) {}
    fn close(&mut self) {}
}

#[test]
fn a_sheet_grows_rather_than_lose_ink() {
    let page = &pdf("-T450", ".nf\n\\h'12i'A\\v'-1i'B\\v'1i'\n")[0];
    assert!(
        page.characters
            .iter()
            .all(|(_, x, y)| (0.0..page.size.0 - 7.0).contains(x) && (9.0..page.size.1).contains(y))
    );
}

#[test]
fn an_svg_is_well_formed_and_its_text_stays_text() {
    let folder = Folder::with(&[("in", "</text><script>&amp; \\(*p\n")]);
    folder.run("render in --look ribbon --paper fanfold --output out.svg").quiet();
    let svg = support::text(&folder.read("out.svg"));
    let tree = roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<_> =
        tree.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
    assert_eq!(texts, ["</text><script>&amp; π"]);
    let shapes: Vec<_> = tree.descendants().filter_map(|node| node.attribute("id")).collect();
    let uses: Vec<_> = tree
        .descendants()
        .filter_map(|node| node.attribute(("http://www.w3.org/1999/xlink", "href")))
        .collect();
    assert!(uses.len() == 21 && uses.iter().all(|link| shapes.contains(&&link[1..])));
}

#[test]
fn a_png_has_its_ink_in_the_right_cell_and_more_of_it_for_bold() {
    let folder = Folder::with(&[("in", ".sp 6\nM \\fBM\\fP\n.bp\n.bp\nlast\n")]);
    folder.run("render in --embolden --dpi 240 --output out.png").quiet();
    let picture = Pixmap::decode_png(&folder.read("out.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (2040, 2640));
    let ink = |left: u32, width: u32, top: u32, height: u32| {
        let dots = (left..left + width).flat_map(|x| (top..top + height).map(move |y| (x, y)));
        dots.filter(|&(x, y)| picture.pixel(x, y).unwrap().red() < 128).count()
    };
    let (plain, bold) = (ink(238, 28, 240, 40), ink(286, 28, 240, 40));
    assert!(plain > 100 && bold > plain * 5 / 4 && ink(0, 2040, 0, 2640) == plain + bold, "{plain} {bold}");
    assert!(folder.path("out-2.png").exists());
}

#[test]
fn text_is_on_the_machines_grid_with_greek_as_greek() {
    for printer in ["37", "630", "33"] {
        let text = support::run(&format!("render --printer {printer} --pages 2"), PAPER);
        let Ran { out: text, err, .. } = text.says(0, &[]);
        assert_eq!([text.contains("need τ seconds"), err.is_empty()], [printer != "33"; 2]);
        insta::assert_snapshot!(format!("paper_on_{printer}"), text.trim());
    }
}

#[test]
fn formatted_input_is_recognised_with_its_machine() {
    for table in ["37", "300", "300s", "450", "450-12-8", "832", "a1"] {
        let formatted = support::run(&format!("format -T{table}"), PAPER).quiet();
        assert_eq!(
            support::run("render", formatted).says(0, &["is formatted", "typed as it stands"]).out,
            support::run(&format!("render -T{table}"), PAPER).quiet(),
            "{table}"
        );
    }
    assert!(support::run("render --formatted", ".br\n").quiet().starts_with(".br\n"));
    assert!(support::run("render --source", "a\x08b\nc\n").quiet().starts_with("b c\n"));
}

#[test]
fn strict_shows_what_a_hurried_machine_loses() {
    let ran = support::run("render --strict --printer tn300", "\\fIunderlined\\fP\n")
        .says(0, &["the machine lost"]);
    assert!(!ran.out.contains("underlined"));
}

#[test]
fn a_bad_request_leaves_the_old_file() {
    let folder = Folder::with(&[("in.txt", "text\n"), ("loop", ".de a\n.a\n..\n.a\n"), ("out.pdf", "old")]);
    folder.run("render loop --output out.pdf").says(3, &["--max-nesting"]);
    folder.run("render in.txt --pages 5 --output out.pdf").says(2, &["the last sheet is 1"]);
    folder.run("render missing --output out.pdf").says(2, &["cannot open missing"]);
    folder.run("render in.txt --output out.gif").says(2, &[".pdf, .svg, .png or .txt"]);
    folder.run("render in.txt --output in.txt").says(2, &["would replace the input"]);
    folder.run("render in.txt --printer 99").says(2, &["no printer called 99", "tn300"]);
    assert_eq!([folder.read("out.pdf"), folder.read("in.txt")], [b"old".to_vec(), b"text\n".to_vec()]);
    assert_eq!(support::files_in(folder.path("")).len(), 3);
}
