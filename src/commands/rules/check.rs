//! `locution rules check`

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use clap::Args;

use crate::Compiler;
use crate::commands::options::protect_inputs;
use crate::commands::report::{Failure, Outcome};
use crate::commands::text::Text;
use crate::compile::BASE_MODEL;
use crate::output_file::OutputFile;
use crate::rules::check::{Report, check, rewrite};
use crate::rules::limits;

/// Deeper rules are drawn at this depth, so that a long chain does not run off the page.
const MOST_INDENTS: usize = 30;

#[derive(Args)]
pub struct Check {
    /// The rule file
    file: PathBuf,
    /// The model that the rules go on top of
    #[arg(long, value_name = "NAME", default_value = BASE_MODEL)]
    model: String,
    /// Print an equivalent file in which no sisters overlap
    #[arg(long)]
    rewrite: bool,
    /// Fail if there is any warning
    #[arg(long, conflicts_with = "rewrite")]
    strict: bool,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "PATH", default_value = "-")]
    output: PathBuf,
}

impl Check {
    pub fn run(self) -> Outcome {
        protect_inputs(&self.output, [self.file.as_path()])?;
        self.write().map_err(Failure::writing(&self.output))
    }

    fn write(&self) -> Outcome {
        let mut compiler = Compiler::new();
        compiler.set_model(&self.model).map_err(Failure::new)?;
        let (model, file) = (compiler.rules(None), Text::read(&self.file, limits::FILE_BYTES as u64)?);
        let mut output = OutputFile::create(&self.output)?;
        if self.rewrite {
            match rewrite(model, &file.text) {
                Ok(rewritten) => output.write_all(rewritten.as_bytes())?,
                Err(faults) => return file.check(&faults),
            }
            return Ok(output.commit()?);
        }
        let report = check(model, &file.text);
        if report.faults.iter().any(|fault| fault.is_error()) {
            return file.check(&report.faults);
        }
        write_report(BufWriter::new(&mut output), &report, &file)?;
        output.commit()?;
        if self.strict && !report.diagnostics().is_empty() {
            return Err(Failure::new(format!("{} has warnings", file.name)));
        }
        Ok(())
    }
}

fn write_report(mut out: impl Write, report: &Report, file: &Text) -> io::Result<()> {
    for tree in &report.trees {
        writeln!(out, "{}", tree.values.join(", "))?;
        for (depth, origin) in &tree.branches {
            let indentation = "    ".repeat((*depth).min(MOST_INDENTS));
            writeln!(out, "{:6}  {indentation}{}", origin.line, origin.text(&file.text))?;
        }
        writeln!(out)?;
    }
    for warning in report.diagnostics() {
        writeln!(out, "{}", warning.describe(&file.name, &file.text))?;
    }
    let overlaps = match report.overlaps.len() {
        count if report.overlaps_are_cut_short() => format!("at least {count} pairs of sisters overlap"),
        0 => "all sisters are disjoint".to_owned(),
        1 => "1 pair of sisters overlaps".to_owned(),
        count => format!("{count} pairs of sisters overlap"),
    };
    let idle = match report.idle.len() {
        0 => String::new(),
        1 => "; 1 rule can never take effect".to_owned(),
        count => format!("; {count} rules can never take effect"),
    };
    writeln!(out, "{}: no errors; {overlaps}{idle}", file.name)?;
    out.flush()
}
