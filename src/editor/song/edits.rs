//! Changes to the underlay, each made by writing the script anew.

use std::collections::BTreeSet;

use super::holds::with_holds;
use super::underlay::{Kind, Slot, Underlay};
use crate::bar_mark::BarMark;
use crate::editor::parsed_script::ParsedScript;
use crate::editor::task::Outcome;
use crate::english::Pronunciations;
use crate::player::MetreMap;
use crate::script::settings::with_mark;

/// A beat this near a forty-eighth of one is meant to be on it: hosts round, and change tempo between blocks.
const GRID_BEATS: f64 = 1.0 / 48.0;
const SNAP_BEATS: f64 = 0.008;
/// Places must rise, even when they are written to a thousandth.
const LEAST_STEP_BEATS: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// One line, or all.
    Pin(Option<usize>),
    Unpin(Option<usize>),
    /// The words from this onset on move to the note before.
    Earlier(usize),
    /// They move to the note after, and this one holds the vowel before it.
    Later(usize),
    /// The same, but other lines that are pinned stay.
    Hold(usize),
}

/// An underlay as it is being changed. The script is that of the program that it came from.
pub struct Draft<'a> {
    parsed: &'a ParsedScript,
    own: &'a Pronunciations,
    metres: &'a MetreMap,
    underlay: Underlay,
    /// The lines whose marks are to be written.
    to_pin: BTreeSet<usize>,
    /// The line and the syllable that has gained or lost a hold.
    reheld: Option<(usize, usize)>,
}

impl<'a> Draft<'a> {
    pub fn new(parsed: &'a ParsedScript, own: &'a Pronunciations, metres: &'a MetreMap, underlay: &Underlay) -> Self {
        Self { parsed, own, metres, underlay: underlay.clone(), to_pin: BTreeSet::new(), reheld: None }
    }

    /// The script after an edit.
    pub fn apply(mut self, edit: Edit) -> Outcome<String> {
        let is_among = |line: usize, wanted: Option<usize>| wanted.is_none_or(|wanted| wanted == line);
        match edit {
            Edit::Unpin(wanted) => {
                return self.rewritten(|line, text| Ok(is_among(line, wanted).then(|| with_mark(text, None))));
            }
            Edit::Pin(wanted) => {
                let sung = self.underlay.slots.iter().filter(|slot| slot.onset.is_some());
                self.to_pin = sung.map(|slot| slot.line).filter(|&line| is_among(line, wanted)).collect();
            }
            Edit::Earlier(onset) => self.shift_earlier(onset),
            Edit::Later(onset) => self.shift_later(onset, true),
            Edit::Hold(onset) => self.shift_later(onset, false),
        }
        // The words cannot start again by themselves after a last line that is pinned.
        let ends_count =
            self.to_pin.last().is_some_and(|&line| line + 1 == self.parsed.phrases.len() && !self.is_pinned(line));
        let script = self.written()?;
        Ok(if edit == Edit::Pin(None) || ends_count { self.with_repeats(script) } else { script })
    }

    fn shift_later(&mut self, onset: usize, moves_pinned_lines: bool) {
        let Underlay { onsets, slots, .. } = &self.underlay;
        let own_line = self.underlay.slot_of(onset).map(|slot| slots[slot].line);
        let is_fixed = |line| !moves_pinned_lines && Some(line) != own_line && self.is_pinned(line);
        let is_free = |index: usize| onsets[index].kind != Kind::First;
        let blocks = |index: usize| onsets[index].lyric.is_some_and(|lyric| is_fixed(lyric.line));
        let end = (onset..onsets.len()).find(|&index| is_free(index) || blocks(index)).unwrap_or(onsets.len());
        let has_room = end < onsets.len() && is_free(end);
        let held = (0..onset).rev().find_map(|before| self.underlay.slot_of(before));

        for slot in 0..self.underlay.slots.len() {
            if let Some(old) = self.underlay.slots[slot].onset.filter(|old| (onset..end).contains(old)) {
                self.move_slot(slot, Some(old + 1).filter(|&new| new < end || has_room));
            }
        }
        match held {
            Some(before) => {
                let hold = Slot { is_hold: true, ..self.underlay.slots[before] };
                self.underlay.slots.insert(before + 1, hold);
                self.move_slot(before + 1, Some(onset));
                self.reheld = Some((hold.line, hold.syllable));
            }
            // The song's first note has no vowel before it, so only a pin can keep the words off it.
            None => self.to_pin.extend(own_line),
        }
    }

    fn shift_earlier(&mut self, onset: usize) {
        let (Some(first), Some(freed)) = (self.underlay.slot_of(onset), onset.checked_sub(1)) else { return };
        let (given_up, mut last) = (self.underlay.slot_of(freed), freed);
        for slot in first..self.underlay.slots.len() {
            let Some(old) = self.underlay.slots[slot].onset else {
                self.move_slot(slot, Some(last));
                break;
            };
            self.move_slot(slot, old.checked_sub(1));
            last = old;
        }
        let Some(slot) = given_up else { return };
        let Slot { line, syllable, is_hold, .. } = self.underlay.slots[slot];
        if is_hold || first == slot + 1 && self.underlay.slots[first].is_hold {
            self.move_slot(slot, Some(freed));
            self.underlay.slots.remove(if is_hold { slot } else { first });
            self.reheld = Some((line, syllable));
        } else {
            self.move_slot(slot, None);
        }
    }

    /// A count cannot pass over a syllable, so one that loses its note has its line and the next word's pinned.
    fn move_slot(&mut self, index: usize, onset: Option<usize>) {
        let slot = &mut self.underlay.slots[index];
        (slot.onset, slot.pin) = (onset, None);
        let line = slot.line;
        let next_sung =
            self.underlay.slots[index + 1..].iter().filter(|_| onset.is_none()).find(|it| it.onset.is_some());
        if let Some(next) = next_sung {
            self.to_pin.extend([line, next.line]);
        } else if self.parsed.phrases[line].mark.is_some() {
            self.to_pin.insert(line);
        }
    }

    fn is_pinned(&self, line: usize) -> bool {
        self.parsed.phrases[line].mark.as_ref().is_some_and(BarMark::is_pinned)
    }

    fn written(&self) -> Outcome<String> {
        let (slots, places) = (&self.underlay.slots, self.underlay.places());
        self.rewritten(|line, text| {
            let own = slots.partition_point(|slot| slot.line < line)..slots.partition_point(|slot| slot.line <= line);
            let mut changed = None;
            if let Some((_, syllable)) = self.reheld.filter(|&(reheld, _)| reheld == line) {
                let holds = slots[own.clone()].iter().filter(|slot| slot.syllable == syllable && slot.is_hold).count();
                let failure = || format!("A hold cannot be written in line {}. Change its text instead.", line + 1);
                changed = Some(with_holds(text, syllable, holds, self.own).ok_or_else(failure)?);
            }
            if self.to_pin.contains(&line) {
                let mark = self.mark(places[own].iter().map_while(|&place| place));
                changed = Some(with_mark(changed.as_deref().unwrap_or(text), mark.as_ref()));
            }
            Ok(changed)
        })
    }

    /// A line has one set of places, so each time that it is sung again needs a copy. Copies go last, where
    /// they change no phrase's number.
    fn with_repeats(&self, mut script: String) -> String {
        for (line, onsets) in &self.underlay.repeats {
            let mark = self.mark(self.underlay.onsets[onsets.clone()].iter().map(|onset| onset.beat));
            script.extend((!script.ends_with('\n')).then_some('\n'));
            script += &with_mark(&self.parsed.text[self.parsed.phrases[*line].source.range()], mark.as_ref());
        }
        script
    }

    fn mark(&self, places: impl Iterator<Item = f64>) -> Option<BarMark> {
        let mut places = places.map(snapped).peekable();
        let (first, mut least) = (*places.peek()?, 0.0);
        let offset = |place: f64| {
            let offset = (place - first).max(least);
            least = offset + LEAST_STEP_BEATS;
            offset
        };
        let start = self.metres.place_at(first);
        Some(BarMark { start, beats: places.map(offset).collect() }).filter(|_| start.bar >= 1)
    }

    /// The script, with each phrase that `change` gives a new text for.
    fn rewritten(&self, change: impl Fn(usize, &str) -> Outcome<Option<String>>) -> Outcome<String> {
        let mut script = self.parsed.text.to_string();
        for (line, phrase) in self.parsed.phrases.iter().enumerate().rev() {
            if let Some(text) = change(line, &self.parsed.text[phrase.source.range()])? {
                script.replace_range(phrase.source.range(), &text);
            }
        }
        Ok(script)
    }
}

fn snapped(beat: f64) -> f64 {
    let on_grid = (beat / GRID_BEATS).round() * GRID_BEATS;
    if (on_grid - beat).abs() < SNAP_BEATS { on_grid } else { beat }
}
