//! Substitution, insertion and deletion, which keep syllables whole and written lengths true.

use super::Segment;
use super::pattern::{Element, Gap, Pattern};
use super::table::Table;
use crate::phoneme::{Boundary, Features, Phoneme, Role, Written, WrittenPitch};

/// Where a segment of the edited string came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Lineage {
    Kept {
        place: usize,
    },
    /// It stands for the `symbol` that was at `place`.
    Replaced {
        place: usize,
        symbol: usize,
    },
    Inserted,
}

/// What happens to one segment.
#[derive(Clone, Copy, Default, PartialEq)]
struct Fate {
    replaced: bool,
    insert_before: bool,
    insert_after: bool,
}

/// One rule that puts `symbols` where its pattern matches.
pub(super) struct Edit<'a> {
    pub table: &'a Table,
    pub pattern: &'a Pattern,
    pub symbols: &'a [usize],
}

impl Edit<'_> {
    /// Edits at `places`, which are in order, as long as the string stays within `longest` segments.
    pub fn make(&self, segments: &mut Vec<Segment>, places: &[usize], longest: usize) -> Vec<Lineage> {
        if let (Some(_), &[symbol]) = (&self.pattern.focus, self.symbols) {
            return self.swap(segments, places, symbol);
        }
        let fates = self.plan(segments, places, longest);
        let sizes: Vec<usize> = segments.chunk_by(share_a_syllable).map(<[Segment]>::len).collect();
        let room = Vec::with_capacity(segments.len() + places.len());
        let mut old = std::mem::replace(segments, room).into_iter().enumerate();
        let mut lineages = Vec::with_capacity(segments.capacity());
        for size in sizes {
            let start = segments.len();
            let (mut before, mut changed) = (None, false);
            for (place, segment) in old.by_ref().take(size) {
                before.get_or_insert(segment.before);
                changed |= fates[place] != Fate::default();
                self.expand(segment, place, fates[place], segments, &mut lineages);
            }
            if let Some(before) = before.filter(|_| changed) {
                mend(&mut segments[start..], before);
            }
        }
        lineages
    }

    /// One symbol for another, which moves nothing.
    fn swap(&self, segments: &mut [Segment], places: &[usize], symbol: usize) -> Vec<Lineage> {
        let mut lineages: Vec<Lineage> = (0..segments.len()).map(|place| Lineage::Kept { place }).collect();
        let is_silence = self.table.symbols[symbol].phoneme == Phoneme::Pause;
        for &place in places {
            if segments[place].role != Role::Pause || is_silence {
                lineages[place] = Lineage::Replaced { place, symbol: segments[place].symbol };
                segments[place] = self.fresh(symbol, &segments[place]);
            }
        }
        lineages
    }

    fn plan(&self, segments: &[Segment], places: &[usize], longest: usize) -> Vec<Fate> {
        let mut fates = vec![Fate::default(); segments.len()];
        let growth = self.symbols.len().saturating_sub(usize::from(self.pattern.focus.is_some()));
        let affordable = longest.saturating_sub(segments.len()).checked_div(growth).unwrap_or(usize::MAX);
        let is_sound = |place: usize| segments[place].role != Role::Pause;
        for &place in places.iter().take(affordable) {
            if self.pattern.focus.is_some() {
                let would_lose_writing = self.symbols.is_empty() && is_written(&segments[place].written);
                fates[place].replaced = is_sound(place) && !would_lose_writing;
            } else if place > 0 && is_sound(place - 1) && (!is_sound(place) || self.names_a_boundary_after()) {
                fates[place - 1].insert_after = true;
            } else {
                fates[place].insert_before = is_sound(place);
            }
        }
        if self.symbols.is_empty() {
            spare_last_sounds(segments, &mut fates);
        }
        fates
    }

    /// Whether the context is like `N _ |`, so that what is inserted belongs before the boundary.
    fn names_a_boundary_after(&self) -> bool {
        let mut contexts = self.pattern.contexts.iter().filter(|context| !context.negated);
        contexts.any(|context| matches!(context.right.first(), Some(Element::Gap(Gap { negated: false, .. }))))
    }

    /// Appends what one segment becomes.
    fn expand(&self, old: Segment, place: usize, fate: Fate, out: &mut Vec<Segment>, lineages: &mut Vec<Lineage>) {
        let (start, written) = (out.len(), old.written);
        if fate.replaced {
            out.extend(self.symbols.iter().map(|&symbol| self.fresh(symbol, &old)));
            lineages.resize(out.len(), Lineage::Replaced { place, symbol: old.symbol });
            share_pitch(&mut out[start..]);
            return self.share_duration(&mut out[start..], written, None);
        }
        let inserted = |wanted: bool| -> Vec<Segment> {
            let written = Written { delivery: written.delivery, ..Written::default() };
            let symbols = self.symbols.iter().filter(|_| wanted);
            // Any role but the nucleus will do until the syllable is mended.
            symbols.map(|&symbol| Segment { role: Role::Onset, written, ..self.fresh(symbol, &old) }).collect()
        };
        let (before, after) = (inserted(fate.insert_before), inserted(fate.insert_after));
        let host = before.len();
        out.extend(before);
        lineages.resize(out.len(), Lineage::Inserted);
        out.push(old);
        lineages.push(Lineage::Kept { place });
        out.extend(after);
        lineages.resize(out.len(), Lineage::Inserted);
        self.share_duration(&mut out[start..], written, Some(host));
    }

    /// A new segment, in the same place in the phrase as `like`.
    fn fresh(&self, symbol: usize, like: &Segment) -> Segment {
        let phoneme = self.table.symbols[symbol].phoneme;
        Segment { phoneme, symbol, values: self.table.row(symbol).to_vec(), ..*like }
    }

    /// Divides a written length. Each part has its table length, or less in proportion if there is not
    /// room, and the `host`, or else the longest part, has the rest.
    fn share_duration(&self, parts: &mut [Segment], written: Written, host: Option<usize>) {
        let Some(whole_ms) = written.duration_ms.filter(|_| parts.len() > 1) else { return };
        let duration = self.table.value_id("duration");
        let natural_ms = |part: &Segment| duration.map_or(whole_ms, |id| self.table.row(part.symbol)[id.0]).max(1.0);
        let mut lengths_ms: Vec<f32> = parts.iter().map(natural_ms).collect();
        let longest = (0..parts.len()).max_by(|&a, &b| lengths_ms[a].total_cmp(&lengths_ms[b]));
        let scale = (whole_ms / lengths_ms.iter().sum::<f32>()).min(1.0);
        lengths_ms.iter_mut().for_each(|length_ms| *length_ms *= scale);
        let spare_ms = (whole_ms - lengths_ms.iter().sum::<f32>()).max(0.0);
        lengths_ms[host.or(longest).unwrap_or_default()] += spare_ms;
        for (part, length_ms) in parts.iter_mut().zip(lengths_ms) {
            part.written.duration_ms = Some(length_ms);
        }
    }
}

fn share_a_syllable(left: &Segment, _right: &Segment) -> bool {
    left.after == Boundary::None
}

fn is_written(written: &Written) -> bool {
    written.duration_ms.is_some() || written.pitch.is_some() || written.tones_hz != [0.0; 2]
}

/// Keeps the nucleus of a syllable that would lose every sound, since its note needs something to sing.
fn spare_last_sounds(segments: &[Segment], mut fates: &mut [Fate]) {
    for syllable in segments.chunk_by(share_a_syllable) {
        let (own, rest) = fates.split_at_mut(syllable.len());
        if own.iter().all(|fate| fate.replaced) {
            own[syllable.iter().position(|segment| segment.role == Role::Nucleus).unwrap_or_default()].replaced = false;
        }
        fates = rest;
    }
}

/// A written note starts with the first part of a split sound, and a glide arrives with the last.
fn share_pitch(parts: &mut [Segment]) {
    let count = parts.len();
    for (index, part) in parts.iter_mut().enumerate() {
        part.written.pitch = part.written.pitch.filter(|pitch| match pitch {
            WrittenPitch::Note(_) => index == 0,
            WrittenPitch::Glide(_) => index + 1 == count,
            WrittenPitch::Offset(_) => true,
        });
    }
}

/// Gives an edited syllable one nucleus, and boundaries at its ends only.
fn mend(syllable: &mut [Segment], before: Boundary) {
    const SONORITY: [Features; 7] = [
        Features::VOWEL,
        Features::LIQUID,
        Features::NASAL,
        Features::SONORANT,
        Features::FRICATIVE,
        Features::CONSONANT,
        Features::SILENCE,
    ];
    let rank =
        |segment: &Segment| (segment.role != Role::Nucleus, SONORITY.iter().position(|&kind| segment.phoneme.is(kind)));
    let count = syllable.len();
    let nucleus = (0..count).min_by_key(|&place| rank(&syllable[place])).unwrap_or_default();
    for (place, segment) in syllable.iter_mut().enumerate() {
        segment.role = super::segment::role_at(place, nucleus);
        segment.before = if place == 0 { before } else { Boundary::None };
        segment.after = if place + 1 == count { segment.after_syllable } else { Boundary::None };
    }
}
