//! How the ink looks: each machine's face and ribbon, and the joins of the typesetter's rules.

use std::collections::BTreeSet;

use crate::support;
use platen::paper::{Distance, Paper};
use platen::printer::Model;
use platen::render::{self, Format, Impression, Style};
use tiny_skia::Pixmap;

fn style(model: &Model, is_worn: bool) -> Style {
    let mut style = Style::of(model);
    style.is_worn = is_worn;
    style
}

fn file(paper: &Paper, format: Format, style: Style) -> Vec<u8> {
    let mut file = Vec::new();
    render::render(paper, &[0], format, style, &mut file).unwrap();
    file
}

fn impressions(machine: &str, is_worn: bool, keys: &str) -> Vec<Impression> {
    let model = Model::named(machine).unwrap();
    let paper = model.print(keys.as_bytes());
    paper
        .strikes()
        .map(|strike| Impression::new(strike, false, paper.ruling(), style(&model, is_worn)))
        .collect()
}

/// The lowest point of an outline, in points below the baseline.
fn foot(ink: &Impression) -> f32 {
    let outline = ink.outline();
    let numbers = outline.split([' ', 'M', 'L', 'Q', 'C', 'Z']).filter_map(|word| word.parse::<f32>().ok());
    numbers.skip(1).step_by(2).fold(f32::MIN, f32::max)
}

#[test]
fn each_kind_of_machine_has_its_own_face() {
    let face = |machine| impressions(machine, false, "R")[0].outline();
    assert_eq!(BTreeSet::from(["33", "43", "tn300", "lp", "630"].map(face)).len(), 5);
    assert_eq!([face("33"), face("300")], [face("37"), face("630")]);
}

#[test]
fn the_command_draws_in_the_face_of_the_machine() {
    let folder = support::Folder::with(&[("in", "R\n")]);
    for model in Model::all() {
        folder
            .run(&format!("render --formatted --as-is --printer {} in --output out.svg", model.name))
            .says(0, &[]);
        let expected = file(&model.print(b"R\n"), Format::Svg, Style::of(&model));
        assert!(folder.read("out.svg") == expected, "{}", model.name);
    }
}

#[test]
fn cloth_inks_unevenly_and_film_does_not() {
    let kinds = |machine, is_worn| {
        let line = impressions(machine, is_worn, &"HHHHHHHHHHHHHHHH\r\n".repeat(12));
        let shapes: BTreeSet<u32> = line.iter().map(Impression::shape).collect();
        (shapes.len(), line.iter().map(|ink| ink.colour).collect::<BTreeSet<_>>().len().min(10))
    };
    assert_eq!([kinds("37", true), kinds("300", true)], [(3, 10); 2]);
    assert_eq!([kinds("37", false), kinds("630", true)], [(1, 1); 2]);
}

#[test]
fn worn_type_is_off_its_line_in_the_same_way_for_the_same_letter() {
    let range = |is_worn, keys: &str| {
        let feet: Vec<f32> = impressions("37", is_worn, keys).iter().map(foot).collect();
        feet.iter().fold(f32::MIN, |a, &b| a.max(b)) - feet.iter().fold(f32::MAX, |a, &b| a.min(b))
    };
    assert!(range(false, "EFHILTZ") < 0.1);
    assert!(range(true, "EFHILTZ") > 0.4);
    assert!(range(true, &"E".repeat(12)) < 0.2);
}

#[test]
fn a_second_strike_is_darker_than_any_first() {
    let model = Model::default();
    let paper = model.print("H".repeat(60).as_bytes());
    let lightness = |is_repeated| {
        let ink = |strike| Impression::new(strike, is_repeated, paper.ruling(), style(&model, true));
        paper.strikes().map(|strike| ink(strike).colour[0]).collect::<BTreeSet<u8>>()
    };
    assert!(lightness(true).last() < lightness(false).first());
}

#[test]
fn the_same_input_gives_the_same_file() {
    let model = Model::default();
    let paper = model.print(b"The same _\x08i_\x08n_\x08k, b\x08bo\x08ol\x08ld\x08d again\r\n");
    for format in [Format::Pdf, Format::Svg] {
        assert!(file(&paper, format, style(&model, true)) == file(&paper, format, style(&model, true)));
    }
}

/// The separate blots of ink that the typesetter makes of a document, and the blank places that they enclose.
fn blots_and_holes(preprocessor: &str, document: &str) -> (usize, usize) {
    let text = support::run(preprocessor, document).quiet();
    let stream = support::feed(support::platen().args(["troff", "-t"]), text.as_bytes()).stdout;
    let (mut model, mut style) = (Model::TYPESETTER, Style::default());
    (model.ruling.page, style.dots_per_inch) = (Distance(300), 400);
    let picture = Pixmap::decode_png(&file(&model.print(&stream), Format::Png, style)).unwrap();
    let width = picture.width() as usize;
    let mut dots: Vec<Option<bool>> = picture.pixels().iter().map(|dot| Some(dot.red() < 160)).collect();
    let mut regions = [0, 0];
    for start in 0..dots.len() {
        let Some(is_ink) = dots[start] else { continue };
        regions[usize::from(is_ink)] += 1;
        let mut waiting = vec![start];
        while let Some(at) = waiting.pop() {
            if dots.get_mut(at).and_then(|dot| dot.take_if(|dot| *dot == is_ink)).is_some() {
                waiting.extend([at + 1, at + width, at.wrapping_sub(1), at.wrapping_sub(width)]);
            }
        }
    }
    (regions[1], regions[0] - 1)
}

#[test]
fn rules_and_boxes_join_without_gaps() {
    assert_eq!(blots_and_holes("tbl", ".sp\n.TS\nallbox;\nlw(.37i) l.\n\\0\t\\0\n\\0\t\\0\n.TE\n"), (1, 4));
    assert_eq!(blots_and_holes("tbl", ".sp\n.ps 14\n\\(br\\h'.4i'\\(br\\l'|0\\(rn'\\l'|0\\(ul'\n"), (1, 1));
}

#[test]
fn tall_brackets_and_roots_join_without_gaps() {
    let pairs = [("{", "}"), ("(", ")"), ("[", "]")];
    let pairs = pairs.map(|(left, right)| format!("left {left} pile {{~~ above ~ above ~}} right {right}"));
    assert_eq!(blots_and_holes("eqn", &format!(".sp 2\n.EQ\n{}\n.EN\n", pairs.join(" ~ "))), (6, 0));
    // Each root has an I under it.
    assert_eq!(
        blots_and_holes("eqn", ".sp 2\n.EQ\nsqrt {~ roman I~} ~~ size 24 sqrt {~ roman I~}\n.EN\n"),
        (4, 0)
    );
}
