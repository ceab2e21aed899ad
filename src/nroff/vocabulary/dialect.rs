//! All that differs between the editions of the language.

use crate::source::edition::Edition;

/// How much there is room for. The later edition has more than any document needs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Room {
    /// The cells of one word. The next three are counted in cells too.
    pub word: usize,
    pub line: usize,
    /// The part of one line that a terminal types.
    pub typed_line: usize,
    pub message: usize,
    /// The places where one word may break.
    pub marked_breaks: usize,
    /// The letters of `.hw` words, and one for the end of each.
    pub exceptions: usize,
    /// The `.ie` that wait for their `.el`.
    pub alternatives: usize,
    /// How deep diversions can nest. The next field is the same for `.so`.
    pub diversions: usize,
    pub sourced_files: usize,
    pub environments: usize,
    pub environment_switches: usize,
    pub traps: usize,
    /// The positions that `.fp` can fill, up to [`Font::MOST`](super::Font::MOST).
    pub fonts: u8,
}

impl Room {
    pub const IN_1979: Self = Self {
        word: 169,
        line: 679,
        typed_line: 678,
        message: 254,
        marked_breaks: 9,
        exceptions: 126,
        alternatives: 15,
        diversions: 4,
        sourced_files: 5,
        environments: 3,
        environment_switches: 10,
        traps: 20,
        fonts: 4,
    };

    const AMPLE: Self = Self {
        word: 10_000,
        line: 40_000,
        typed_line: 80_000,
        message: 10_000,
        marked_breaks: 200,
        exceptions: 4000,
        alternatives: 100_000,
        diversions: 100,
        sourced_files: 100,
        environments: 100,
        environment_switches: 1000,
        traps: 200,
        fonts: 4,
    };
}

/// The rules of one edition. The layers ask about a rule, and never about the edition.
#[derive(Clone, Copy, Debug, Default)]
pub struct Dialect {
    pub room: Room,
    /// How many arguments a call gathers and `\n(.$` counts, although in 1979 only nine could be named.
    pub most_arguments: usize,
    /// How far into a call's arguments, in cells, a string may reach.
    pub argument_room: usize,
    /// With `-h`, the fewest spaces that a tab is sent for.
    pub shortest_tab: i16,
    /// Whether `\o` forgets all its characters when it is given a tenth.
    pub overstrike_overruns: bool,
    /// Whether, in `.ta 1iR +1i`, the alignment of one stop is added to the position of the next.
    pub adds_tab_alignment: bool,
    /// Whether the end macro may fill pages, or the first that it ends is the last.
    pub end_macro_turns_pages: bool,
    /// Whether a range of `-o` also ends when the page number jumps past it.
    pub notices_skipped_pages: bool,
    /// The page after which the output stops, unless a flag names another.
    pub last_page: Option<i16>,

    // The later language.
    /// A name may have any length, and an escape may give one in brackets.
    pub has_long_names: bool,
    /// A register holds 32 bits, and a length that is too great is clamped instead of wrapping around.
    pub has_wide_numbers: bool,
    /// The escapes of `read/later` exist, with `\~` and `\:`, and no escape reads on past the end of its line.
    pub has_more_escapes: bool,
    /// The requests of `formatter/requests/later` exist, with loops and the `T` of `.ta`.
    pub has_more_requests: bool,
    /// `.if` also takes `c`, `d`, `r` and the like, and any number of `!`.
    pub has_more_conditions: bool,
    /// An expression may have `<?`, `>?`, `<>`, more units, and spaces within parentheses.
    pub has_more_arithmetic: bool,
    /// Today's read-only registers exist, such as `.g`, and so do `year` and the string `.T`.
    pub has_more_registers: bool,
    /// A character that the device lacks is spelled with those that it has.
    pub has_named_characters: bool,
    /// A font that is not mounted is replaced by a mounted one of the same style.
    pub guesses_fonts: bool,
    /// A size above 63 points gives the largest type, and `\s` leaves the font of the character after it alone.
    pub takes_any_size: bool,
    /// The `m` and `n` in the value of `-r` have their width on a terminal too.
    pub flags_know_em: bool,

    // Reading.
    /// A delimiter does not end a text if it comes from a string or an argument within that text.
    pub delimiters_nest: bool,
    /// A comparison of two texts is false if the line ends before they do.
    pub needs_closed_comparison: bool,
    /// No escape is obeyed in a branch that is not taken.
    pub skips_branches_unread: bool,
    /// A `\{` at the end of a line does not make a blank line.
    pub block_may_end_line: bool,
    /// Blanks may follow the dot of the line that ends a definition.
    pub end_mark_may_be_indented: bool,
    /// A line of a definition that begins like its end mark, such as `...`, is stored as it is.
    pub copies_near_marks_once: bool,
    /// A string sees the arguments of the macro that uses it.
    pub strings_share_arguments: bool,
    /// The numbers within `\w` do not disturb the unit or the axis of the expression around it.
    pub width_has_own_scale: bool,
    /// After a change of font or size at the start of a line, the rest of that line is text.
    pub type_change_begins_text: bool,
    /// A macro that is removed while it runs is still read to its end.
    pub finishes_removed_macros: bool,

    // Filling.
    /// Quotes and brackets may stand between the stop of a sentence and the end of its line.
    pub sentence_may_end_in_quotes: bool,
    /// A `\%` marks a break only after a printed character. Anywhere else it forbids hyphenation.
    pub optional_hyphen_needs_letter: bool,
    /// A word in which the input ends is printed.
    pub keeps_unfinished_word: bool,
    /// `\u` and `\d` do nothing on a terminal that has no half lines.
    pub drops_half_lines_in_pairs: bool,
    /// A diverted line is read again as text, even if it begins with a control character.
    pub diverts_lines_as_text: bool,
}

impl Dialect {
    pub fn of(edition: Edition) -> Self {
        match edition {
            Edition::V7 => Self {
                room: Room::IN_1979,
                most_arguments: 19,
                argument_room: 71,
                shortest_tab: 1,
                overstrike_overruns: true,
                adds_tab_alignment: true,
                last_page: Some(10_000),
                ..Self::default()
            },
            Edition::Bsd => Self {
                most_arguments: 9,
                argument_room: 200,
                shortest_tab: 2,
                overstrike_overruns: false,
                adds_tab_alignment: false,
                end_macro_turns_pages: true,
                notices_skipped_pages: true,
                ..Self::of(Edition::V7)
            },
            Edition::Later => Self {
                room: Room::AMPLE,
                most_arguments: usize::MAX,
                argument_room: usize::MAX,
                last_page: None,
                has_long_names: true,
                has_wide_numbers: true,
                has_more_escapes: true,
                has_more_requests: true,
                has_more_conditions: true,
                has_more_arithmetic: true,
                has_more_registers: true,
                has_named_characters: true,
                guesses_fonts: true,
                takes_any_size: true,
                flags_know_em: true,
                delimiters_nest: true,
                needs_closed_comparison: true,
                skips_branches_unread: true,
                block_may_end_line: true,
                end_mark_may_be_indented: true,
                copies_near_marks_once: true,
                strings_share_arguments: true,
                width_has_own_scale: true,
                type_change_begins_text: true,
                finishes_removed_macros: true,
                sentence_may_end_in_quotes: true,
                optional_hyphen_needs_letter: true,
                keeps_unfinished_word: true,
                drops_half_lines_in_pairs: true,
                diverts_lines_as_text: true,
                ..Self::of(Edition::Bsd)
            },
        }
    }

    /// The same language, without the limits that cut a word, a line or the document short.
    pub fn losing_no_text(self) -> Self {
        let Room { word, line, typed_line, marked_breaks, .. } = Room::AMPLE;
        Self { room: Room { word, line, typed_line, marked_breaks, ..self.room }, last_page: None, ..self }
    }

    /// What a register keeps of a number.
    #[inline]
    pub fn stored(&self, number: i32) -> i32 {
        if self.has_wide_numbers { number } else { (number as i16).into() }
    }

    /// What a length or a count keeps of a number. A wide one is clamped to a little less than sixteen bits hold.
    #[inline]
    pub fn narrowed(&self, number: i32) -> i16 {
        const GREATEST: i32 = 30_000;
        (if self.has_wide_numbers { number.clamp(-GREATEST, GREATEST) } else { number }) as i16
    }
}
