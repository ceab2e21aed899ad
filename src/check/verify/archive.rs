//! An archived printout, and what it shows of its making.

use crate::machine::line::Profile;
use crate::machine::printer::{Model, is_typesetter_stream};
use crate::machine::stored::paper_of;
use crate::nroff::Date;
use crate::paper::Paper;
use crate::paper::compare::{self, Difference};
use crate::termtab::Termtab;

const MOST_DATES: usize = 4;

pub struct Archive<'a> {
    pub bytes: &'a [u8],
    /// The machine that its first bytes point to.
    pub likely_model: Model,
    /// The days on which it may have been printed, the likeliest first.
    pub dates: Vec<Date>,
    page_lines: Option<u16>,
    /// The archive's paper, on each machine that has been tried.
    papers: Vec<(Model, Paper)>,
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8], page_lines: Option<u16>) -> Self {
        let likely_table = Termtab::builtin(Profile::likely_table(bytes));
        let model = likely_table.map(|table| Profile::of_1979(table).model).unwrap_or_default();
        let model =
            with_sheets(if is_typesetter_stream(bytes) { Model::TYPESETTER } else { model }, page_lines);
        let paper = paper_of(bytes, &model);
        let mut dates = compare::printing_dates(&paper);
        dates.truncate(MOST_DATES);
        Self { bytes, likely_model: model, dates, page_lines, papers: vec![(model, paper)] }
    }

    pub fn has_tabs(&self) -> bool {
        !self.likely_model.is_typesetter() && self.bytes.contains(&b'\t')
    }

    /// How `output`, which was made with `table`, differs from the archive on paper.
    pub fn differences(&mut self, output: &[u8], table: &Termtab) -> Vec<Difference> {
        // The Model 37 reads all that the other machines without plotting do, and what col makes of it.
        let profile = Profile::of_1979(table);
        let model = match self.likely_model.is_typesetter() {
            true => Model::TYPESETTER,
            false if profile.needs_col() => Model::default(),
            false => profile.model,
        };
        let model = with_sheets(model, self.page_lines);
        let known = self.papers.iter().position(|(known, _)| *known == model).unwrap_or_else(|| {
            self.papers.push((model, paper_of(self.bytes, &model)));
            self.papers.len() - 1
        });
        compare::differences(&paper_of(output, &model), &self.papers[known].1)
    }
}

fn with_sheets(mut model: Model, page_lines: Option<u16>) -> Model {
    if let Some(lines) = page_lines {
        model.ruling.page = model.ruling.line * lines.max(1).into();
    }
    model
}
