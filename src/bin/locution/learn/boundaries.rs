//! `locution learn --boundaries`

use std::path::Path;

use crate::commands::report::{Failure, Outcome, warn};
use crate::learn::Corpus;
use crate::learn::agreement::Agreement;
use crate::learn::aligner::MODELS;
use crate::learn::voice::Start;

pub fn report(folder: &Path, start: Option<Start>) -> Outcome<String> {
    let corpus = Corpus::find(folder).map_err(Failure::reading(folder))?;
    let models = if let Some(Start::Model(name)) = &start { std::slice::from_ref(name) } else { &MODELS };
    let (agreement, faults) = Agreement::measure(&corpus, models);
    faults.iter().for_each(|fault| warn(fault.to_string()));
    if agreement.is_empty() {
        let cause = "holds no usable recording with both a TextGrid and a .txt transcript";
        return Err(Failure::new(format!("{} {cause}", folder.display())));
    }
    Ok(format!("{agreement}\n"))
}
