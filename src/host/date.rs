//! The clock. The library never reads one: it is given the day.

/// The day on which a document is formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Date(jiff::civil::Date);

impl Date {
    /// `None` if the calendar has no such day.
    pub fn new(year: i16, month: i8, day: i8) -> Option<Self> {
        jiff::civil::Date::new(year, month, day).ok().map(Self)
    }

    /// The day at Murray Hill, five hours behind Greenwich all year, at a time counted in seconds from 1970.
    pub fn from_unix_time(seconds: i64) -> Option<Self> {
        Some(Self(jiff::tz::offset(-5).to_datetime(jiff::Timestamp::from_second(seconds).ok()?).date()))
    }

    /// What the register `yr` says.
    pub(crate) fn years_since_1900(self) -> i16 {
        self.0.year() - 1900
    }

    /// The year counted from 1900, the month, the day, and the day of the week.
    pub(crate) fn register_values(self) -> [i16; 4] {
        let Self(date) = self;
        [
            self.years_since_1900(),
            date.month().into(),
            date.day().into(),
            date.weekday().to_sunday_one_offset().into(),
        ]
    }
}

impl std::fmt::Display for Date {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}
