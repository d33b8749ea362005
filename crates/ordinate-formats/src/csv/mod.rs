//! A column of numbers from a CSV file, as people and spreadsheets save it.

mod layout;
mod number;
mod rows;
#[cfg(test)]
mod tests;

use ordinate_report::{Error, Result, counted, quoted};
use ordinate_time::Value;

use self::layout::Layout;
use self::number::{Cell, DecimalMark, Evidence};
use self::rows::Rows;
use crate::text;

/// The most cells that a column may have.
pub const MAX_ROWS: usize = 10_000_000;

/// The cells of one column, named by its heading or its number from 1: each a number as exact as
/// it was written, or `None` if it is empty. Rows with nothing in them are passed over.
///
/// ```
/// use ordinate_formats::csv;
/// use ordinate_time::r;
///
/// let cells = csv::column(b"Year;Rain\n2001;1,5\n2002;\n", "rain")?;
/// assert_eq!(cells, [Some(r(3, 2).into()), None]);
/// # Ok::<(), ordinate_report::Error>(())
/// ```
///
/// # Errors
/// If there is no such column or it has no number; and, with the row, if it holds other text or
/// something that could be read in two ways. The caller names the file.
pub fn column(bytes: &[u8], column: &str) -> Result<Vec<Option<Value>>> {
    let text = text::decode(bytes);
    let text = text::content(&text);
    if text.contains('\0') {
        return Err(Error::new("it is not a text file").help("export the sheet as CSV"));
    }
    let layout = Layout::find(text, column.trim())?;
    let (mut cells, mut doubtful, mut evidence) = (Vec::new(), Vec::new(), Evidence::default());
    let mut rows = Rows::new(text, layout.separator);
    while let Some(row) = rows.next()? {
        if row.start < layout.data_start {
            continue;
        }
        if cells.len() == MAX_ROWS {
            return Err(Error::limit(format!("it has more than {}", counted(MAX_ROWS, "row")))
                .help("keep only the rows that the piece needs"));
        }
        let cell = layout.cell(text, row)?;
        cells.push(match Cell::read(cell) {
            Cell::Empty => None,
            Cell::Number(value, mark) => {
                evidence.add(mark);
                Some(value)
            }
            Cell::Doubtful(mark) => {
                doubtful.push((cells.len(), row.start, mark, Box::<str>::from(cell)));
                None
            }
            Cell::Text => {
                let error = Error::new(format!("{} is not a number", quoted(cell)));
                return Err(rows::in_row(error, text, row.start)
                    .help("write a number, empty the cell, or take the row out"));
            }
        });
    }
    for (index, start, mark, cell) in doubtful {
        let decimal = evidence.mark().or_else(|| layout.decimal_mark(mark));
        let decimal = decimal.ok_or_else(|| rows::in_row(two_ways(&cell, mark), text, start))?;
        cells[index] = number::with_mark(&cell, decimal);
    }
    if cells.iter().all(Option::is_none) {
        return Err(Error::new(format!("column {} has no numbers", quoted(column)))
            .help("name a column that has some"));
    }
    Ok(cells)
}

fn two_ways(cell: &str, mark: DecimalMark) -> Error {
    let whole = cell.replace(mark.sign(), "");
    Error::new(format!("{} may be {whole}, or a number with three decimals", quoted(cell)))
        .help(format!("write `{whole}` or `{cell}0`"))
}
