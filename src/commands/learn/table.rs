//! `locution learn --table`

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::up_to;
use crate::commands::report::{Failure, Outcome, warn};
use crate::learn::{Size, spreadsheet, table};
use crate::text_file;

/// Each fit that is printed is worked out again from all the rows.
const MOST_FITS: usize = 1000;

#[derive(Args)]
#[command(next_help_heading = "Searching a table")]
pub struct TableOptions {
    /// Search this CSV file for the polynomials that best fit one of its columns
    #[arg(long, value_name = "FILE", requires = "target")]
    pub table: Option<PathBuf>,
    /// The column to fit
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["corpus", "tracks", "convert"])]
    target: Option<String>,
    /// The columns to fit it with [default: every other column of numbers]
    #[arg(long, value_name = "A,B", value_delimiter = ',', conflicts_with_all = ["corpus", "tracks", "convert"])]
    features: Vec<String>,
    /// How many fits to print, best first
    #[arg(long, value_name = "N", default_value_t = 50, value_parser = up_to(MOST_FITS))]
    #[arg(conflicts_with_all = ["corpus", "tracks", "convert"])]
    best: usize,
    /// Print them as JSON
    #[arg(long, conflicts_with_all = ["corpus", "tracks", "convert"])]
    json: bool,
}

impl TableOptions {
    /// The best fits, as they are printed.
    pub fn fits(&self, path: &Path, size: Size) -> Outcome<String> {
        let text = match path.to_str() {
            Some("-") => text_file::read_from(io::stdin(), spreadsheet::MAX_BYTES),
            _ => text_file::read(path, spreadsheet::MAX_BYTES),
        };
        let (text, target) = (text.map_err(Failure::reading(path))?, self.target.as_deref().unwrap_or_default());
        let spreadsheet = spreadsheet::read(&text, target, &self.features).map_err(Failure::reading(path))?;
        spreadsheet.warnings.iter().for_each(|warning| warn(format!("{}: {warning}", path.display())));
        let fits = table::fits(&spreadsheet, size, self.best)
            .map_err(|cause| Failure::new(format!("{}: {cause}", path.display())))?;
        if !fits.is_exhaustive {
            warn("there are too many polynomials to try them all, so only the best of each size were extended");
        }
        if !self.json {
            return Ok(fits.best.iter().map(|fit| format!("{target} = {fit}\n")).collect());
        }
        let lines = fits.best.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>().map_err(Failure::new)?;
        Ok(format!("[\n  {}\n]\n", lines.join(",\n  ")))
    }
}
