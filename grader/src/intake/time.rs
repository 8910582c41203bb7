//! The time of an attempt.

/// How each month starts in English, French, Spanish, Portuguese, Dutch and German.
const MONTHS: [&str; 12] = [
    "jan ene",
    "feb fév fev",
    "mar mrt maa mär",
    "apr avr abr",
    "may mai mei",
    "jun juin",
    "jul juil",
    "aug aoû ago",
    "sep set",
    "oct out okt",
    "nov",
    "dec déc dic dez",
];

/// A time as a platform writes it into a name: in the course's time zone, which it does not give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
        let is_date = (1970..=9999).contains(&year)
            && (1..=12).contains(&month)
            && (1..=days_in(year, month)).contains(&day);
        (is_date && hour < 24 && minute < 60 && second <= 60).then_some(Self {
            year,
            month,
            day,
            hour,
            minute,
            second,
        })
    }

    /// `Oct 5, 2026 926 PM`, `5 October, 2026 21_26` (a file name cannot hold the colon), or
    /// `Monday, 5 October 2026, 9:26 PM`.
    pub fn written(text: &str) -> Option<Self> {
        let text = text.to_lowercase();
        let starts = |names: &&str, word: &str| names.split(' ').any(|name| word.starts_with(name));
        // From the right, since `mardi` and `maandag` start as months do.
        let month = text
            .rsplit(' ')
            .find_map(|word| MONTHS.iter().position(|names| starts(names, word)))?;
        let mut numbers =
            text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
        let (day, year) = (numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?);
        let clock: u16 = numbers.take(2).collect::<String>().parse().ok()?;
        let hour = match text.replace(|c: char| c == '.' || c.is_whitespace(), "") {
            half if half.ends_with("pm") => clock / 100 % 12 + 12,
            half if half.ends_with("am") => clock / 100 % 12,
            _ => clock / 100,
        };
        Self::new([year, month as u16 + 1, day, hour, clock % 100, 0])
    }

    /// Whole minutes on the wall clock since the start of 1970.
    pub fn minutes(self) -> i64 {
        let years = (1970..self.year).map(|year| 337 + days_in(year, 2));
        let months = (1..self.month).map(|month| days_in(self.year, month));
        let days: i64 = years.chain(months).chain([self.day - 1]).map(i64::from).sum();
        (days * 24 + i64::from(self.hour)) * 60 + i64::from(self.minute)
    }

    /// The time in UTC, so many seconds after the start of 1970.
    pub fn from_unix(seconds: u64) -> Option<Self> {
        let mut days = seconds / 86_400;
        let months = (1970..=9999).flat_map(|year| (1..=12).map(move |month| (year, month)));
        for (year, month) in months {
            match days.checked_sub(days_in(year, month).into()) {
                Some(left) => days = left,
                None => {
                    let rest = [days + 1, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60];
                    let [day, hour, minute, second] = rest.map(|part| part as u16);
                    return Self::new([year, month, day, hour, minute, second]);
                }
            }
        }
        None
    }
}

fn days_in(year: u16, month: u16) -> u16 {
    let is_leap = year.is_multiple_of(4) && !year.is_multiple_of(100) || year.is_multiple_of(400);
    match month {
        2 => 28 + u16::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl std::fmt::Display for LocalTime {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { year, month, day, hour, minute, second } = self;
        write!(formatter, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}

#[cfg(test)]
mod tests {
    use super::LocalTime;

    #[test]
    fn a_weekday_is_not_taken_for_the_month() {
        let expected = LocalTime::new([2026, 10, 6, 21, 26, 0]);
        for text in [
            "Tuesday, 6 October 2026, 9:26\u{202f}PM",
            "mardi 6 octobre 2026, 21:26",
            "martes, 6 de octubre de 2026, 21:26",
        ] {
            assert_eq!(LocalTime::written(text), expected, "{text}");
        }
        assert_eq!(LocalTime::written("-"), None);
    }

    #[test]
    fn a_day_must_be_in_its_month() {
        for (text, exists) in [
            ("31 February 2026, 10:00", false),
            ("29 February 2026, 10:00", false),
            ("29 February 2028, 10:00", true),
            ("31 April 2026, 10:00", false),
        ] {
            assert_eq!(LocalTime::written(text).is_some(), exists, "{text}");
        }
    }

    /// The counts are from GNU date.
    #[test]
    fn times_are_counted_from_1970() {
        for (seconds, text) in [
            (0, "1970-01-01 00:00:00"),
            (951_868_799, "2000-02-29 23:59:59"),
            (4_107_542_400, "2100-03-01 00:00:00"),
        ] {
            let time = LocalTime::from_unix(seconds).unwrap();
            assert_eq!((time.to_string().as_str(), time.minutes()), (text, seconds as i64 / 60));
        }
    }
}
