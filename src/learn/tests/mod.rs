mod convert;
mod fit;
mod sheet;
mod table;
