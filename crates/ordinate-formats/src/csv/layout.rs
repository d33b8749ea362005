//! Finding the separator, the headings and the column, from the first rows of a file.

use ordinate_report::{Error, Result, counted, did_you_mean, listed, quoted};

use super::number::{Cell, DecimalMark, Evidence};
use super::rows::{NO_SEPARATOR, Row, Rows, in_row};

/// How much of a file its layout is judged by.
const MAX_SAMPLE_ROWS: usize = 1000;
const MAX_SAMPLE_BYTES: usize = 1 << 20;
/// What programs write for a missing value, which is never taken for a heading.
const MISSING: [&str; 8] = ["na", "n/a", "#n/a", "nan", "null", "none", "-", "?"];

pub(super) struct Layout {
    pub separator: u8,
    /// Rows that begin before this byte are titles and headings.
    pub data_start: usize,
    column: usize,
    /// How many cells the row of headings has, if there is one.
    width: Option<usize>,
    evidence: Evidence,
}

impl Layout {
    /// The layout of `text`, in which `wanted` is a column's heading or number.
    pub(super) fn find(text: &str, wanted: &str) -> Result<Self> {
        let separator = separator(text, wanted)?;
        let rows = sample(text, separator)?;
        if rows.is_empty() {
            return Err(Error::new("it is empty").help("give a file with a column of numbers"));
        }
        let width = rows.iter().map(Row::width).max().unwrap_or_default();
        let (headings, column) = match wanted.parse::<usize>() {
            Ok(number) if (1..=width).contains(&number) => (headings(&rows), number - 1),
            _ => match named(text, &rows, wanted)? {
                Some((row, column)) => (Some(row), column),
                None => return Err(no_such_column(&rows, wanted, width)),
            },
        };
        let data_start = headings.map_or(rows[0].start, |row| row.start + 1);
        let mut evidence = Evidence::default();
        for cell in rows.iter().filter(|row| row.start >= data_start).flat_map(Row::cells) {
            if let Cell::Number(_, mark) = Cell::read(cell) {
                evidence.add(mark);
            }
        }
        // A title is narrower than its table.
        let is_title = |row: &&Row| row.width() == 1 || row.width() <= column;
        let width = headings.filter(|row| !is_title(row)).map(Row::width);
        Ok(Self { separator, data_start, column, width, evidence })
    }

    /// The cell of `row` that is in the column.
    pub(super) fn cell<'a>(&self, text: &str, row: &'a Row) -> Result<&'a str> {
        match self.width {
            Some(width) if row.cells().skip(width).any(|cell| !cell.is_empty()) => {
                let (cells, headings) = (counted(row.width(), "cell"), counted(width, "heading"));
                let error = Error::new(format!("it has {cells} under {headings}"));
                Err(in_row(error, text, row.start)
                    .help("head each column, and put quotes around a cell that holds a separator"))
            }
            _ => Ok(row.cell(self.column)),
        }
    }

    /// The file's decimal mark, for a number such as `1,234` that holds the mark `found`.
    pub(super) fn decimal_mark(&self, found: DecimalMark) -> Option<DecimalMark> {
        // Semicolons are what spreadsheets use where the comma is the decimal mark.
        let usual = if self.separator == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        self.evidence.mark().or((found == usual).then_some(usual))
    }
}

/// The separator that the first line declares, as Excel's `sep=;` does.
fn declared_separator(text: &str) -> Option<u8> {
    match text.trim_start_matches('"').strip_prefix("sep=")?.as_bytes() {
        [separator, b'\r' | b'\n' | b'"', ..] if separator.is_ascii() => Some(*separator),
        _ => None,
    }
}

/// The first rows, after any that declares the separator.
fn sample(text: &str, separator: u8) -> Result<Vec<Row>> {
    let (mut rows, mut sample) = (Rows::new(text, separator), Vec::new());
    while let Some(row) = rows.next()? {
        if sample.len() == MAX_SAMPLE_ROWS || sample.len() > 1 && row.start > MAX_SAMPLE_BYTES {
            break;
        }
        if row.start > 0 || declared_separator(text).is_none() {
            sample.push(row.clone());
        }
    }
    Ok(sample)
}

fn has_number(row: &Row) -> bool {
    row.cells().any(Cell::is_number)
}

/// The separator that sets numbers apart in the most rows.
fn separator(text: &str, wanted: &str) -> Result<u8> {
    if let Some(declared) = declared_separator(text) {
        return Ok(declared);
    }
    let samples = [b'\t', b';', b'|', b','].map(|separator| (separator, sample(text, separator)));
    let counts = samples.each_ref().map(|(separator, rows)| {
        let rows = rows.iter().flatten();
        (*separator, rows.filter(|row| row.width() > 1 && has_number(row)).count())
    });
    let most = counts.iter().map(|&(_, count)| count).max().unwrap_or_default();
    if let Some(error) = samples.iter().find_map(|it| it.1.as_ref().err()).filter(|_| most == 0) {
        return Err(error.clone());
    }
    // Commas come last, since decimal commas seem to set numbers apart too.
    let likeliest = counts.iter().find(|&&(_, count)| count > 0 && 2 * count >= most);
    let lines = sample(text, NO_SEPARATOR).unwrap_or_default();
    let numbers = lines.iter().filter(|line| has_number(line)).count();
    match likeliest {
        None if numbers == 0 => {
            let divides = |rows: &[Row]| rows.last().is_some_and(|row| row.width() > 1);
            let found = samples.iter().find(|(_, rows)| rows.as_deref().is_ok_and(divides));
            found.map_or(Ok(NO_SEPARATOR), |(separator, _)| Ok(*separator))
        }
        None => Ok(NO_SEPARATOR),
        Some((b',', _)) => comma_or_none(text, &lines, wanted),
        Some(&(separator, _)) => Ok(separator),
    }
}

/// Tells two columns of whole numbers from one column with decimal commas.
fn comma_or_none(text: &str, lines: &[Row], wanted: &str) -> Result<u8> {
    let (above, data) = lines.split_at(lines.iter().position(has_number).unwrap_or(lines.len()));
    let is_table = |line: &Row| line.cell(0).contains(',') && !has_number(line);
    let is_wanted = |line: &Row| is_same_heading(line.cell(0), wanted);
    let divided = data.iter().find(|line| line.cell(0).contains(','));
    match (above.last(), divided) {
        _ if data.is_empty() || data.iter().any(is_table) => Ok(b','),
        (Some(heading), _) if is_wanted(heading) => Ok(NO_SEPARATOR),
        (Some(heading), _) if is_table(heading) => Ok(b','),
        _ if wanted != "1" => Ok(b','),
        (_, None) => Ok(NO_SEPARATOR),
        (Some(_), _) if data.iter().any(|line| !line.cell(0).contains(',')) => Ok(NO_SEPARATOR),
        (_, Some(line)) => {
            let cell = quoted(line.cell(0));
            let error = Error::new(format!("{cell} may be one number, or a cell each side of `,`"));
            Err(in_row(error, text, line.start)
                .help("give each column a heading, and name the column by it"))
        }
    }
}

/// The row of headings, or else the last row of the title, if the file has either.
fn headings(rows: &[Row]) -> Option<&Row> {
    let mut widths: Vec<usize> =
        rows.iter().filter(|row| has_number(row)).map(Row::width).collect();
    widths.sort_unstable();
    let usual_width = widths.get(widths.len() / 2).copied().unwrap_or_default();
    let is_data = |row: &Row| {
        let is_missing = |cell: &str| MISSING.iter().any(|word| word.eq_ignore_ascii_case(cell));
        row.width() >= usual_width && (has_number(row) || row.cells().all(is_missing))
    };
    let first = rows.iter().position(is_data).unwrap_or(rows.len());
    let fullest = rows[..first].iter().map(Row::filled).max().unwrap_or_default();
    if fullest > 1 {
        return rows.iter().find(|row| row.filled() == fullest);
    }
    // Some headings are numbers, such as years. Another then stands over a column of numbers.
    if let [row, next, ..] = &rows[first..]
        && row.cells().zip(next.cells()).any(|(above, below)| {
            matches!(Cell::read(above), Cell::Text)
                && !MISSING.contains(&&*above.to_lowercase())
                && Cell::is_number(below)
        })
    {
        return Some(row);
    }
    rows[..first].iter().rfind(|row| row.filled() > 0)
}

fn is_same_heading(cell: &str, wanted: &str) -> bool {
    let words = |text: &str| text.split_whitespace().map(str::to_lowercase).collect::<Vec<_>>();
    !cell.is_empty() && words(cell) == words(wanted)
}

/// The row and column of the heading `wanted`.
fn named<'a>(text: &str, rows: &'a [Row], wanted: &str) -> Result<Option<(&'a Row, usize)>> {
    let has_it = |row: &&Row| row.cells().any(|cell| is_same_heading(cell, wanted));
    // A title may be the same word as a heading below it.
    let row = headings(rows).filter(has_it).or_else(|| rows.iter().find(has_it));
    let Some(row) = row else { return Ok(None) };
    let columns = |is_it: &dyn Fn(&str) -> bool| -> Vec<usize> {
        row.cells().enumerate().filter(|(_, cell)| is_it(cell)).map(|(index, _)| index).collect()
    };
    let exact = columns(&|cell| cell == wanted);
    let found = if exact.is_empty() { columns(&|it| is_same_heading(it, wanted)) } else { exact };
    if let [first, second, ..] = found[..] {
        let (first, second, wanted) = (first + 1, second + 1, quoted(wanted));
        let error = Error::new(format!("columns {first} and {second} are both headed {wanted}"));
        return Err(in_row(error, text, row.start).help("name the column by its number"));
    }
    Ok(found.first().map(|&column| (row, column)))
}

fn no_such_column(rows: &[Row], wanted: &str, width: usize) -> Error {
    let names = headings(rows).into_iter().flat_map(Row::cells).filter(|cell| !cell.is_empty());
    let names: Vec<&str> = names.collect();
    let by_heading = (!names.is_empty()).then(|| format!("write {}", listed(&names, "or")));
    let by_number = format!("it has {}, counted from 1", counted(width, "column"));
    Error::new(format!("it has no column {}", quoted(wanted)))
        .maybe_help(wanted.parse::<i64>().is_ok().then(|| by_number.clone()))
        .maybe_help(did_you_mean(wanted, names.iter().copied()))
        .maybe_help(by_heading)
        .help(by_number)
}
