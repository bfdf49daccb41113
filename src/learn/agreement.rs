//! How near the aligner's boundaries lie to those of a corpus's TextGrids.

use std::fmt;
use std::ops::Range;

use super::Corpus;
use super::aligner::{self, Attempt, TimedPhone};
use super::alignment::Alignment;
use super::entry::{Unusable, read_textgrid, read_transcript};
use super::voice::threads;
use crate::analysis::copy::Recording;
use crate::phoneme::Phoneme;

const TOLERANCES_MS: [f32; 3] = [10.0, 25.0, 50.0];
/// The two readings of a text are taken to differ by no more than so many phones in a row.
const MOST_SKIPPED: usize = 6;

type Timed = (Phoneme, Option<Range<f32>>);

/// For each boundary of the labels, how much later ours is, in milliseconds. It is infinite where we lack the phone.
#[derive(Default)]
pub struct Agreement(Vec<f32>);

impl Agreement {
    /// Aligns each recording that has both a TextGrid and a transcript, by the nearest of some models. A recording
    /// that does not match counts as wrong throughout, and is listed with those that cannot be read.
    pub fn measure(corpus: &Corpus, models: &[&str]) -> (Self, Vec<Unusable>) {
        let both = corpus.entries.iter().filter_map(|it| Some((it, it.textgrid.as_ref()?, it.transcript.as_ref()?)));
        let measured = threads::map(&both.collect::<Vec<_>>(), |(entry, textgrid, transcript)| {
            let (labels, words) = (read_textgrid(textgrid)?, read_transcript(transcript, &Default::default())?);
            let recording = Recording::read(&entry.recording).map_err(entry.in_recording())?;
            let ours = aligner::attempt(models, &recording, &words).and_then(Attempt::without_doubts);
            Ok((labels, ours.map_err(entry.in_recording())))
        });
        let (mut agreement, mut faults) = (Self::default(), Vec::new());
        for measured in measured {
            match measured {
                Ok((labels, ours)) => agreement.add(&labels, &ours.map_err(|it| faults.push(it)).unwrap_or_default()),
                Err(fault) => faults.push(fault),
            }
        }
        (agreement, faults)
    }

    /// The boundaries are the start of each labelled phone, and its end before a silence.
    fn add(&mut self, labels: &Alignment, ours: &[TimedPhone]) {
        let mut theirs: Vec<Timed> = Vec::new();
        for aligned in &labels.utterances {
            let phonemes = aligned.utterance.words.iter().flat_map(|word| word.phones()).map(|phone| phone.phoneme);
            let times =
                aligned.times_ms.iter().flatten().map(|ms| ms.as_ref().map(|ms| ms.start as f32..ms.end as f32));
            theirs.extend(phonemes.zip(times));
        }
        let ours: Vec<&TimedPhone> = ours.iter().filter(|phone| phone.place.is_some()).collect();
        for (index, own) in counterparts(&theirs, &ours).into_iter().enumerate() {
            let Some(ms) = &theirs[index].1 else { continue };
            self.0.push(own.map_or(f32::INFINITY, |own| own.ms.start - ms.start));
            if theirs.get(index + 1).is_none_or(|(_, next)| next.as_ref().is_some_and(|next| next.start > ms.end)) {
                self.0.push(own.map_or(f32::INFINITY, |own| own.ms.end - ms.end));
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// Our phone for each of theirs. After a difference, both go on from the nearest place where two phonemes agree.
fn counterparts<'a>(theirs: &[Timed], ours: &[&'a TimedPhone]) -> Vec<Option<&'a TimedPhone>> {
    let (mut found, mut own) = (Vec::new(), 0);
    while found.len() < theirs.len() {
        let agrees = |their: usize, own: usize| theirs.get(their).map(|it| it.0) == ours.get(own).map(|it| it.phoneme);
        let skips = (0..=MOST_SKIPPED).flat_map(|most| (0..=most).rev().flat_map(move |it| [(most, it), (it, most)]));
        let (their_skip, own_skip) = skips
            .map(|(their_skip, own_skip)| (found.len() + their_skip, own + own_skip))
            .find(|&(their, at)| agrees(their, at) && (at == own && their == found.len() || agrees(their + 1, at + 1)))
            .map_or((0, 0), |(their, at)| (their - found.len(), at - own));
        found.extend((0..their_skip).map(|it| ours.get(own + it).copied().filter(|_| it < own_skip)));
        found.push(ours.get(own + own_skip).copied());
        own += own_skip + 1;
    }
    found.truncate(theirs.len());
    found
}

impl fmt::Display for Agreement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Of {} boundaries", self.0.len())?;
        for tolerance_ms in TOLERANCES_MS {
            // The margin is for the rounding of the labels' times.
            let near = self.0.iter().filter(|ms| ms.abs() <= tolerance_ms + 0.1).count();
            write!(formatter, ", {:.1}% within {tolerance_ms} ms", 100.0 * near as f32 / self.0.len() as f32)?;
        }
        Ok(())
    }
}
