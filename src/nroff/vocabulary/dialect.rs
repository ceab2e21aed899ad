//! All that differs between the editions of the language.

use crate::source::edition::Edition;

/// How much there is room for. The later edition has more than any document needs.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// In cells, as are the next three.
    pub word: usize,
    pub line: usize,
    /// What a terminal types of a line.
    pub typed_line: usize,
    pub message: usize,
    /// The places where one word may break.
    pub marked_breaks: usize,
    /// The letters of `.hw` words, and one for the end of each.
    pub exceptions: usize,
    /// The `.ie` that wait for their `.el`.
    pub alternatives: usize,
    /// How deep each of these two can nest.
    pub diversions: usize,
    pub sourced_files: usize,
    pub environments: usize,
    pub environment_switches: usize,
    pub traps: usize,
}

impl Room {
    const IN_1979: Self = Self {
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
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    /// The larger language: long names, numbers of 32 bits, and more escapes, conditions and requests.
    pub is_later: bool,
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
}

impl Dialect {
    pub const V7: Self = Self {
        is_later: false,
        room: Room::IN_1979,
        most_arguments: 19,
        argument_room: 71,
        shortest_tab: 1,
        overstrike_overruns: true,
        adds_tab_alignment: true,
        end_macro_turns_pages: false,
        notices_skipped_pages: false,
        last_page: Some(10_000),
    };

    pub const BERKELEY: Self = Self {
        most_arguments: 9,
        argument_room: 200,
        shortest_tab: 2,
        overstrike_overruns: false,
        adds_tab_alignment: false,
        end_macro_turns_pages: true,
        notices_skipped_pages: true,
        ..Self::V7
    };

    pub const LATER: Self = Self {
        is_later: true,
        room: Room::AMPLE,
        most_arguments: usize::MAX,
        argument_room: usize::MAX,
        last_page: None,
        ..Self::BERKELEY
    };

    pub fn of(edition: Edition) -> Self {
        match edition {
            Edition::V7 => Self::V7,
            Edition::Bsd => Self::BERKELEY,
            Edition::Later => Self::LATER,
        }
    }

    /// The same language, without the limits that cut a word, a line or the document short.
    pub fn losing_no_text(self) -> Self {
        let Room { word, line, typed_line, marked_breaks, .. } = Room::AMPLE;
        Self { room: Room { word, line, typed_line, marked_breaks, ..self.room }, last_page: None, ..self }
    }

    /// What a register keeps of a number.
    #[inline(always)]
    pub fn stored(&self, number: i32) -> i32 {
        if self.is_later { number } else { (number as i16).into() }
    }

    /// What a length or a count keeps of it. The later edition stops short of where a sum would wrap around.
    #[inline(always)]
    pub fn narrowed(&self, number: i32) -> i16 {
        const GREATEST: i32 = 30_000;
        (if self.is_later { number.clamp(-GREATEST, GREATEST) } else { number }) as i16
    }
}
