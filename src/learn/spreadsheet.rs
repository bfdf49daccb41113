//! Reads columns of numbers from CSV, as spreadsheets save it.

use csv::StringRecord;

use super::numbers::{self, Decimal};

pub const MAX_BYTES: u64 = 16 << 20;
const MAX_ROWS: usize = 250_000;
/// As many as a spreadsheet has.
const MAX_COLUMNS: usize = 16_384;
const DELIMITERS: [u8; 5] = [b',', b';', b'\t', b'|', b' '];
/// The header is looked for in this many rows.
const HEADER_ROWS: usize = 100;
const MISSING: [&str; 9] = ["", "na", "n/a", "#n/a", "nan", "null", "none", "-", "--undefined--"];
/// A row that starts with one of these sums up the others.
const SUMMARIES: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sum", "average", "mean"];

#[derive(Clone, Debug, PartialEq)]
pub struct Spreadsheet {
    pub target: Vec<f64>,
    /// Each with its name as the header has it.
    pub features: Vec<(String, Vec<f64>)>,
    pub warnings: Vec<String>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("it has no rows")]
    Empty,
    #[error("it passes the limit of {0} {1}")]
    Limit(usize, &'static str),
    #[error("it has no column `{name}`; the header seems to be: {header}")]
    NoColumn { name: String, header: String },
    #[error("it has two columns called `{0}`")]
    TwoColumns(String),
    #[error("`{0}` is the target, so it cannot be a feature too")]
    TargetIsFeature(String),
    #[error("line {line} has {cells} cells, and the header has {columns}; a cell that holds a separator needs quotes")]
    LongRow { line: u64, cells: usize, columns: usize },
    #[error("line {0} opens a quote that is never closed")]
    OpenQuote(u64),
    #[error("line {line}, column `{column}`: {cause}")]
    Cell { line: u64, column: String, cause: numbers::Error },
}

struct Row {
    line: u64,
    cells: StringRecord,
}

impl Row {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    /// A name in another letter case will do, if none is in the same.
    fn columns_called(&self, name: &str) -> Vec<usize> {
        let matching =
            |is_match: &dyn Fn(&str) -> bool| (0..self.cells.len()).filter(|&it| is_match(self.cell(it))).collect();
        let exact: Vec<usize> = matching(&|cell| cell == name.trim());
        if exact.is_empty() { matching(&|cell| cell.to_lowercase() == name.trim().to_lowercase()) } else { exact }
    }

    fn column(&self, name: &str) -> Result<usize, Error> {
        match self.columns_called(name)[..] {
            [column] => Ok(column),
            [] => Err(Error::NoColumn {
                name: name.to_owned(),
                header: Vec::from_iter(&self.cells).join(", ").chars().take(400).collect(),
            }),
            _ => Err(Error::TwoColumns(name.to_owned())),
        }
    }
}

/// The named columns, or with no `features` every other column of numbers. Rows that lack a value are left out.
pub fn read(text: &str, target: &str, features: &[String]) -> Result<Spreadsheet, Error> {
    let names: Vec<&str> = std::iter::once(target).chain(features.iter().map(String::as_str)).collect();
    let (delimiter, header) = find_header(text, &names).ok_or(Error::Empty)?;
    if header.cells.len() > MAX_COLUMNS {
        return Err(Error::Limit(MAX_COLUMNS, "columns"));
    }
    let mut columns = names.iter().map(|name| header.column(name)).collect::<Result<Vec<_>, _>>()?;
    if columns[1..].contains(&columns[0]) {
        return Err(Error::TargetIsFeature(target.to_owned()));
    }
    let (mut body, mut warnings) = (body(text, delimiter, &header)?, Vec::new());
    leave_out(&mut body, "a total or a mean", &mut warnings, |row| {
        let first = row.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| SUMMARIES.contains(&cell.trim_end_matches(':').to_lowercase().as_str()))
    });
    let is_missing = |cell: &str| MISSING.iter().any(|missing| missing.eq_ignore_ascii_case(cell));
    if features.is_empty() {
        let target = columns[0];
        columns.extend(columns_of_numbers(&header, &body).filter(|&column| column != target));
    }
    leave_out(&mut body, "a missing value", &mut warnings, |row| columns.iter().any(|&it| is_missing(row.cell(it))));

    let decimal = Decimal::of(body.iter().flat_map(|row| &row.cells), delimiter);
    let values = |&column: &usize| {
        let name = header.cell(column).to_owned();
        let fault = |row: &Row, cause| Error::Cell { line: row.line, column: name.clone(), cause };
        let values = body.iter().map(|row| decimal.read(row.cell(column)).map_err(|cause| fault(row, cause)));
        let values = values.collect::<Result<Vec<f64>, Error>>()?;
        Ok((name, values))
    };
    let mut features = columns.iter().map(values).collect::<Result<Vec<_>, Error>>()?;
    Ok(Spreadsheet { target: features.remove(0).1, features, warnings })
}

/// The rows below the header, less any that repeat it.
fn body(text: &str, delimiter: u8, header: &Row) -> Result<Vec<Row>, Error> {
    let is_data = |row: &Row| row.line > header.line && row.cells != header.cells;
    let body: Vec<Row> = rows(text, delimiter).filter(is_data).take(MAX_ROWS + 1).collect();
    if body.len() > MAX_ROWS {
        return Err(Error::Limit(MAX_ROWS, "rows"));
    }
    if let Some(row) = body.last().filter(|row| row.cell(row.cells.len() - 1).contains('\n'))
        && text.matches('"').count() % 2 == 1
    {
        return Err(Error::OpenQuote(row.line));
    }
    match body.iter().find(|row| row.cells.len() > header.cells.len()) {
        Some(row) => Err(Error::LongRow { line: row.line, cells: row.cells.len(), columns: header.cells.len() }),
        None => Ok(body),
    }
}

/// The columns that have a name, and a number in most rows.
fn columns_of_numbers(header: &Row, body: &[Row]) -> impl Iterator<Item = usize> {
    let mut counts = vec![0; header.cells.len()];
    for row in body {
        counts.iter_mut().zip(&row.cells).for_each(|(count, cell)| *count += usize::from(numbers::is_number(cell)));
    }
    (0..counts.len()).filter(move |&column| !header.cell(column).is_empty() && 2 * counts[column] > body.len())
}

fn leave_out(body: &mut Vec<Row>, what: &str, warnings: &mut Vec<String>, is_unfit: impl Fn(&Row) -> bool) {
    let lines: Vec<u64> = body.extract_if(.., |row| is_unfit(row)).map(|row| row.line).collect();
    match lines[..] {
        [] => {}
        [line] => warnings.push(format!("line {line} has {what}, and is left out")),
        [line, ..] => warnings.push(format!("{} rows, from line {line}, have {what} and are left out", lines.len())),
    }
}

/// The separator and the row that hold most of the names. A title may hold them too, but in fewer cells.
fn find_header(text: &str, names: &[&str]) -> Option<(u8, Row)> {
    let candidates = DELIMITERS.iter().flat_map(|&it| rows(text, it).take(HEADER_ROWS).map(move |row| (it, row)));
    candidates.min_by_key(|(delimiter, row)| {
        let found = names.iter().filter(|name| !row.columns_called(name).is_empty()).count();
        let is_lone = row.cells.iter().filter(|cell| !cell.is_empty()).count() < 2;
        (is_lone, std::cmp::Reverse(found), *delimiter == b' ')
    })
}

/// The rows that are not empty, trimmed, and without empty cells at their ends.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    reader.into_records().filter_map(move |record| {
        let record = record.ok()?;
        let cells = record.iter().map(unquoted).filter(|cell| delimiter != b' ' || !cell.is_empty());
        let mut cells: Vec<&str> = cells.take(MAX_COLUMNS + 1).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty())? + 1);
        // The reader places a row at the end of the one before, though empty lines may lie between.
        let position = record.position()?;
        let skipped = text[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count();
        Some(Row { line: position.line() + skipped as u64, cells: cells.into() })
    })
}

/// The reader leaves the quotes on a cell that has a space before them.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell).trim()
}
