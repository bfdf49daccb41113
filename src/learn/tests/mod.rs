mod convert;
mod fit;
mod spreadsheet;
mod table;
