//! `locution learn --boundaries`

use std::path::Path;

use crate::commands::report::{Failure, Outcome, warn};
use crate::learn::Corpus;
use crate::learn::agreement::Agreement;
use crate::learn::voice::Start;

pub fn report(folder: &Path, start: Option<Start>) -> Outcome<String> {
    let corpus = Corpus::find(folder).map_err(Failure::reading(folder))?;
    let (agreement, faults) = Agreement::measure(&corpus, start.unwrap_or(Start::AsNeeded).models());
    faults.iter().for_each(|fault| warn(fault.to_string()));
    if agreement.is_empty() {
        let cause = "holds no usable recording with both a TextGrid and a .txt transcript";
        return Err(Failure::new(format!("{} {cause}", folder.display())));
    }
    Ok(format!("{agreement}\n"))
}
