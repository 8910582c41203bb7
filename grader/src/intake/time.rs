//! The time of an attempt.

/// A time as a platform writes it into a name: in the course's time zone, which it does not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LocalTime {
    pub year: u16,
    pub month: u16,
    pub day: u16,
    pub hour: u16,
    pub minute: u16,
    pub second: u16,
}

impl LocalTime {
    /// From the year down to the second, if each is in its range.
    pub fn new([year, month, day, hour, minute, second]: [u16; 6]) -> Option<Self> {
        let is_date =
            (1970..=9999).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
        (is_date && hour < 24 && minute < 60 && second <= 60).then_some(Self {
            year,
            month,
            day,
            hour,
            minute,
            second,
        })
    }
}

impl std::fmt::Display for LocalTime {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(formatter, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}
