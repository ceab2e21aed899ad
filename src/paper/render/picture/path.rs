//! Outlines that we draw ourselves, and what is done to any outline.
//!
//! A drawing is a list of letters and points, such as `M 0,0 L 4,12 8,0`, with y growing upward:
//!
//! | Letter | Each point after it |
//! |---|---|
//! | `M`, `L` | begins a line; ends a straight piece |
//! | `X`, `Y` | ends a quarter turn that sets out across; that sets out up or down |
//! | `C` | is one of the three of a Bézier curve |
//! | `O` | is a dot |
//! | `Z` | (has none, and closes the line) |

use std::fmt::Write;

use tiny_skia::{LineCap, LineJoin, Path, PathBuilder, PathSegment, Point, Stroke, Transform};

/// The squareness of a quarter of an ellipse.
pub const ROUND: f32 = 0.552;

/// How a drawing is turned into ink.
#[derive(Clone, Copy)]
pub struct Nib {
    pub weight: f32,
    /// From [`ROUND`] up to 1: how far a quarter turn goes into its corner.
    pub squareness: f32,
}

impl Nib {
    /// The outline of the ink, with each point of `drawing` put in its `place`.
    pub fn draw(self, drawing: &str, place: impl Fn(f32, f32) -> Point) -> Option<Path> {
        const DOT: f32 = 1.7;
        let (lines, points) = read(drawing, self.squareness, place)?;
        joined([lines.and_then(|lines| stroked(&lines, self.weight)), dots(points, self.weight * DOT)])
    }
}

/// A drawing whose lines are themselves the outline.
pub fn filled(drawing: &str, place: impl Fn(f32, f32) -> Point) -> Option<Path> {
    read(drawing, ROUND, place)?.0
}

/// A drawing's lines, and its dots.
fn read(
    drawing: &str,
    squareness: f32,
    place: impl Fn(f32, f32) -> Point,
) -> Option<(Option<Path>, Vec<Point>)> {
    let (mut lines, mut dots, mut controls, mut letter) = (PathBuilder::new(), Vec::new(), Vec::new(), "M");
    for word in drawing.split_ascii_whitespace() {
        let Some((x, y)) = word.split_once(',') else {
            letter = word;
            if letter == "Z" {
                lines.close();
            }
            continue;
        };
        let (from, to) = (lines.last_point().unwrap_or_default(), place(x.parse().ok()?, y.parse().ok()?));
        match (letter, &controls[..]) {
            ("M", _) => lines.move_to(to.x, to.y),
            ("L", _) => lines.line_to(to.x, to.y),
            ("O", _) => dots.push(to),
            ("X" | "Y", _) => {
                let corner = if letter == "X" { (to.x, from.y) } else { (from.x, to.y) }.into();
                let [first, second] = [from, to].map(|end| between(end, corner, squareness));
                lines.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
            }
            ("C", &[Point { x, y }, second]) => {
                lines.cubic_to(x, y, second.x, second.y, to.x, to.y);
                controls.clear();
            }
            ("C", _) => controls.push(to),
            _ => return None,
        }
    }
    Some((lines.finish(), dots))
}

/// The drawing for `name` in a table, whose lines each have a name, a blank and a drawing.
pub fn look_up<'a>(table: &'a str, name: &str) -> Option<&'a str> {
    table.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))
}

pub fn between(from: Point, to: Point, part: f32) -> Point {
    Point::from_xy(from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part)
}

pub fn stroked(lines: &Path, width: f32) -> Option<Path> {
    // A finer fit than half a thousandth of an em would only make files longer.
    const FINENESS: f32 = 0.5;
    let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    lines.stroke(&stroke, FINENESS)
}

/// They are the shortest of strokes, so that they wind as strokes do and leave no hole where they meet one.
pub fn dots(centres: impl IntoIterator<Item = Point>, diameter: f32) -> Option<Path> {
    let mut lines = PathBuilder::new();
    for Point { x, y } in centres {
        lines.move_to(x, y);
        lines.line_to(x, y);
    }
    stroked(&lines.finish()?, diameter)
}

/// A font's outline, with its ink spread so as to make each stem wider by `spread`.
pub fn emboldened(outline: Path, spread: f32) -> Option<Path> {
    // The edge must wind as the glyph does, or the two would cancel where they overlap. A font has both kinds.
    let mirror = Transform::from_scale(1.0, if is_clockwise(&outline) { 1.0 } else { -1.0 });
    let edge = stroked(&outline.clone().transform(mirror)?, spread)?.transform(mirror);
    joined([Some(outline), edge])
}

/// By the sign of its area, with each curve taken as its chord.
fn is_clockwise(outline: &Path) -> bool {
    let (mut area, mut start, mut from) = (0.0, Point::zero(), Point::zero());
    for piece in pieces(outline) {
        match piece {
            Piece::Move(to) => (start, from) = (to, to),
            Piece::Line(to) | Piece::Curve([.., to]) => {
                area += (from - start).cross(to - start);
                from = to;
            }
            Piece::Close => {}
        }
    }
    area > 0.0
}

pub fn joined(parts: impl IntoIterator<Item = Option<Path>>) -> Option<Path> {
    let mut whole = PathBuilder::new();
    parts.into_iter().flatten().for_each(|part| whole.push_path(&part));
    whole.finish()
}

/// A piece of an outline, of the kinds that PDF and its fonts have.
pub enum Piece {
    Move(Point),
    Line(Point),
    Curve([Point; 3]),
    Close,
}

pub fn pieces(path: &Path) -> impl Iterator<Item = Piece> {
    path.segments().scan(Point::zero(), |from, segment| {
        let (piece, to) = match segment {
            PathSegment::MoveTo(to) => (Piece::Move(to), to),
            PathSegment::LineTo(to) => (Piece::Line(to), to),
            PathSegment::QuadTo(control, to) => {
                let [first, second] = [*from, to].map(|end| between(end, control, 2.0 / 3.0));
                (Piece::Curve([first, second, to]), to)
            }
            PathSegment::CubicTo(first, second, to) => (Piece::Curve([first, second, to]), to),
            PathSegment::Close => (Piece::Close, *from),
        };
        *from = to;
        Some(piece)
    })
}

/// As the `d` of an SVG path, to so many decimal places.
pub fn svg_data(path: &Path, places: usize) -> String {
    let mut data = String::new();
    for segment in path.segments() {
        let (letter, points) = match segment {
            PathSegment::MoveTo(to) => ('M', &[to][..]),
            PathSegment::LineTo(to) => ('L', &[to][..]),
            PathSegment::QuadTo(control, to) => ('Q', &[control, to][..]),
            PathSegment::CubicTo(first, second, to) => ('C', &[first, second, to][..]),
            PathSegment::Close => ('Z', &[][..]),
        };
        data.push(letter);
        for (index, Point { x, y }) in points.iter().enumerate() {
            let _ = write!(data, "{}{x:.places$} {y:.places$}", if index == 0 { "" } else { " " });
        }
    }
    data
}

/// The share of an em's square that an outline inks.
#[cfg(test)]
pub fn inked_area(outline: &Path) -> f32 {
    let mut mask = tiny_skia::Mask::new(100, 100).unwrap();
    let place = Transform::from_row(0.05, 0.0, 0.0, 0.05, 15.0, 70.0);
    mask.fill_path(outline, tiny_skia::FillRule::Winding, true, place);
    mask.data().iter().map(|&cover| f32::from(cover) / 255.0).sum::<f32>() / 2500.0
}
