//! The tracks and the anchor points as CSV, for `learn --table` and for other programs.

use std::io::{self, Write};

use super::context::{self, Test};
use super::sounds::Diphone;
use super::stylise::Target;
use crate::analysis::tracks::{FORMANTS, Measure};
use crate::program::FRAME_MS;

const HALVES: [&str; 2] = ["first", "second"];

fn target_names() -> impl Iterator<Item = String> {
    let numbered = ["f", "b"].into_iter().flat_map(|kind| (1..=FORMANTS).map(move |n| format!("{kind}{n}")));
    numbered.chain(["energy", "voicing"].map(str::to_owned))
}

fn target_cells(target: Target) -> impl Iterator<Item = String> {
    let hertz = target.formants.map(|it| it.hz).into_iter().chain(target.formants.map(|it| it.width_hz));
    hertz.map(|hz| format!("{hz:.0}")).chain([format!("{:.1}", target.energy_db), u8::from(target.voiced).to_string()])
}

/// A row for the middle of each frame.
pub fn write_tracks(out: impl Write, measures: &[Measure]) -> io::Result<()> {
    let mut table = csv::Writer::from_writer(out);
    table.write_record(std::iter::once("time_ms".to_owned()).chain(target_names()))?;
    for (frame, &Measure { formants, energy_db, voiced, .. }) in measures.iter().enumerate() {
        let time_ms = (frame as f64 + 0.5) * f64::from(FRAME_MS);
        table.write_record(std::iter::once(time_ms.to_string()).chain(target_cells(Target {
            formants,
            energy_db,
            voiced,
        })))?;
    }
    table.flush()
}

/// The data matrix: a row for each diphone, with its 30 anchor points and the features of both its sounds.
pub struct AnchorTable<W: Write>(csv::Writer<W>);

impl<W: Write> AnchorTable<W> {
    pub fn new(out: W) -> io::Result<Self> {
        let mut names = ["recording", "start_ms", "first", "second"].map(str::to_owned).to_vec();
        names.extend(HALVES.iter().flat_map(|half| target_names().map(move |name| format!("{half}_{name}"))));
        names.extend(["t1", "t2", "energy_t1", "energy_t2", "voicing_t", "duration"].map(str::to_owned));
        names.extend(HALVES.iter().flat_map(|half| context::feature_names().map(move |name| format!("{half}_{name}"))));
        let mut table = csv::Writer::from_writer(out);
        table.write_record(names)?;
        Ok(Self(table))
    }

    pub fn add(&mut self, recording: &str, diphones: &[Diphone]) -> io::Result<()> {
        // A spreadsheet would run a name that starts like a formula.
        let guard = if recording.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        let tests: Vec<Test> =
            [0, 1].iter().flat_map(|&at| context::feature_names().map(move |it| Test::new(it, at))).collect();
        for Diphone { start_ms, phonemes, context, anchors } in diphones {
            let mut cells = vec![format!("{guard}{recording}"), start_ms.to_string()];
            cells.extend(phonemes.map(|phoneme| phoneme.to_string()));
            cells.extend(anchors.targets.into_iter().flat_map(target_cells));
            cells.extend(
                [&anchors.spectrum_ms, &anchors.energy_ms]
                    .iter()
                    .flat_map(|ms| [ms.start, ms.end])
                    .map(|ms| ms.to_string()),
            );
            cells.extend([
                anchors.voicing_ms.map(|ms| ms.to_string()).unwrap_or_default(),
                anchors.duration_ms.to_string(),
            ]);
            cells.extend(tests.iter().map(|&test| u8::from(context.has(test)).to_string()));
            self.0.write_record(cells)?;
        }
        self.0.flush()
    }
}
