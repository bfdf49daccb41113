//! The music of one part: its notes, and what it adds to the bars that all parts share.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use roxmltree::Node;

use super::elements::{child, children, decimal, invalid, number, numbers_in, text};
use super::score::{Bar, Chord, Tone};
use super::{directions, lyric};
use crate::import::song::PLAIN_VELOCITY;
use crate::import::timeline::{Metre, QUARTER, Tick, ticks};
use crate::import::{Error, limits};

/// A grace note is a thirty-second, if there is room.
const GRACE: Tick = QUARTER / 8;
/// The most that a time signature can hold.
const LONGEST_BAR_QUARTERS: f64 = 255.0;
const DIVISIONS: RangeInclusive<f64> = 0.001..=1e9;
const STEPS: [(&str, f64); 7] = [("C", 0.0), ("D", 2.0), ("E", 4.0), ("F", 5.0), ("G", 7.0), ("A", 9.0), ("B", 11.0)];

/// The chords of each bar.
pub fn read(measures: &[Node], bars: &mut [Bar]) -> Result<Vec<Vec<Chord>>, Error> {
    // Some programs state the divisions only after the first notes.
    let mut attributes = measures.iter().flat_map(|&measure| children(measure, "attributes"));
    let divisions =
        attributes.find_map(|it| number(it, "divisions", DIVISIONS).transpose()).transpose()?.unwrap_or(1.0);
    let mut reader = Reader { divisions, velocity: PLAIN_VELOCITY, ..Reader::default() };
    measures.iter().enumerate().map(|(index, &measure)| reader.measure(measure, bars, index)).collect()
}

#[derive(Default)]
struct Reader {
    /// The units of duration in a quarter note.
    divisions: f64,
    metre: Option<Metre>,
    /// Semitones from written to sounding pitch, for one staff or for all.
    transpositions: HashMap<Option<u32>, f64>,
    velocity: u8,
    ending: Vec<u32>,
    /// By staff and voice.
    voices: HashMap<(u32, u32), Voice>,
    /// Quarter notes from the start of the bar.
    position: f64,
    is_first_bar: bool,
    chords: Vec<Chord>,
}

#[derive(Default)]
struct Voice {
    is_in_slur: bool,
    last_length: Option<Tick>,
    /// Grace notes that wait for their main note, and the share of it that they ask for.
    graces: Vec<Chord>,
    stolen_share: Option<f64>,
}

impl Reader {
    fn measure(&mut self, measure: Node, bars: &mut [Bar], index: usize) -> Result<Vec<Chord>, Error> {
        (self.position, self.is_first_bar) = (0.0, index == 0);
        if bars[index].ending.is_empty() {
            bars[index].ending.clone_from(&self.ending);
        }
        for element in measure.children() {
            match element.tag_name().name() {
                "attributes" => self.attributes(element)?,
                "backup" => self.position = (self.position - self.quarters(element)?).max(0.0),
                "forward" => self.position += self.quarters(element)?,
                "barline" => directions::read_barline(element, bars, index, &mut self.ending),
                "direction" | "sound" => self.direction(element, &mut bars[index]),
                "note" if child(element, "chord").is_none() => self.chord(element, &mut bars[index])?,
                _ => {}
            }
            if self.position > LONGEST_BAR_QUARTERS {
                return Err(invalid(element, format!("a bar is longer than {LONGEST_BAR_QUARTERS} quarter notes")));
            }
            Error::check(self.chords.len(), limits::NOTES_IN_BAR, "notes in one bar of a part")?;
            bars[index].length = bars[index].length.max(ticks(self.position));
        }
        bars[index].metre = bars[index].metre.or(self.metre);
        Ok(std::mem::take(&mut self.chords))
    }

    fn quarters(&self, element: Node) -> Result<f64, Error> {
        let duration = number(element, "duration", 0.0..=1e9)?;
        Ok(duration.ok_or_else(|| invalid(element, "a <duration> is missing"))? / self.divisions)
    }

    fn attributes(&mut self, attributes: Node) -> Result<(), Error> {
        self.divisions = number(attributes, "divisions", DIVISIONS)?.unwrap_or(self.divisions);
        if let Some(time) = child(attributes, "time") {
            self.metre = metre(time);
        }
        for transpose in children(attributes, "transpose") {
            let octaves = number(transpose, "octave-change", -8.0..=8.0)?.unwrap_or(0.0);
            let semitones = number(transpose, "chromatic", -96.0..=96.0)?.unwrap_or(0.0);
            let staff = transpose.attribute("number").and_then(|staff| staff.parse().ok());
            self.transpositions.insert(staff, semitones + 12.0 * octaves);
        }
        Ok(())
    }

    fn direction(&mut self, direction: Node, bar: &mut Bar) {
        let sounded = |offset: &Node| offset.attribute("sound") == Some("yes") || direction.has_tag_name("sound");
        let offset = child(direction, "sound").and_then(|sound| child(sound, "offset"));
        let offset = offset.or_else(|| child(direction, "offset").filter(sounded));
        let quarters = offset.and_then(|offset| decimal(offset.text()?)).unwrap_or(0.0) / self.divisions;
        directions::read(direction, ticks((self.position + quarters).clamp(0.0, LONGEST_BAR_QUARTERS)), bar);
        self.velocity = directions::velocity(direction).unwrap_or(self.velocity);
    }

    /// Reads a note, and those after it that are marked as part of its chord.
    fn chord(&mut self, first: Node, bar: &mut Bar) -> Result<(), Error> {
        let label = |tag| text(first, tag).and_then(|label| numbers_in(label).pop()).unwrap_or(1);
        let grace = child(first, "grace");
        let start = ticks(self.position);
        if grace.is_none() {
            self.position += self.quarters(first)?;
        }
        let (staff, voice, length) = (label("staff"), label("voice"), ticks(self.position) - start);
        let (velocity, is_grace) = (self.velocity, grace.is_some());
        let mut chord = Chord { start, length, staff, voice, velocity, is_grace, ..Chord::default() };
        let transposition = [Some(staff), None].iter().find_map(|staff| self.transpositions.get(staff).copied());
        let voice = self.voices.entry((staff, voice)).or_default();
        chord.is_slurred = voice.is_in_slur;
        let later = first.next_siblings().skip(1).filter(|node| node.has_tag_name("note"));
        for note in std::iter::once(first).chain(later.take_while(|&note| child(note, "chord").is_some())) {
            chord.tones.extend(tone(note, transposition.unwrap_or(0.0))?);
            lyric::read(note, &mut chord.lyrics);
            voice.follow_slurs(note);
            if children(note, "notations").any(|notations| child(notations, "fermata").is_some()) {
                bar.fermatas.push(start..start + length);
            }
        }
        let is_cue = child(first, "cue").is_some() && chord.lyrics.is_empty() && !is_grace;
        let is_hidden_rest = chord.tones.is_empty() && first.attribute("print-object") == Some("no");
        tidy(&mut chord);
        if let Some(grace) = grace {
            let share = grace.attribute("steal-time-following").and_then(decimal).map(|percent| percent / 100.0);
            voice.stolen_share = share.filter(|&share| share > 0.0).or(voice.stolen_share);
            voice.graces.extend((!chord.tones.is_empty()).then_some(chord));
        } else if length > 0 {
            let room = if self.is_first_bar { start } else { Tick::MAX };
            let graces = voice.time_graces(&mut chord, room);
            if !is_cue && !is_hidden_rest {
                self.chords.extend(graces.into_iter().chain([chord]));
            }
        }
        Ok(())
    }
}

impl Voice {
    fn follow_slurs(&mut self, note: Node) {
        let slurs = || children(note, "notations").flat_map(|notations| children(notations, "slur"));
        let has = |kind| slurs().any(|slur| slur.attribute("type") == Some(kind));
        self.is_in_slur = has("start") || self.is_in_slur && !has("stop");
    }

    /// Grace notes take their time from the note before, so that the main note keeps its beat.
    /// They take it from the main note if the score asks, or if there is no `room` before it.
    fn time_graces(&mut self, main: &mut Chord, room: Tick) -> Vec<Chord> {
        let mut graces = std::mem::take(&mut self.graces);
        let before = self.last_length.replace(main.length).unwrap_or(room).min(room);
        let count = graces.len().max(1) as Tick;
        let stolen = self.stolen_share.take().map(|share| (main.length as f64 * share.min(0.75)) as Tick / count);
        let is_on_beat = stolen.is_some() || before == 0;
        let length = stolen.unwrap_or(GRACE.min(if is_on_beat { main.length } else { before } / 2 / count));
        graces.retain(|_| length > 0);
        let total = length * graces.len() as Tick;
        if is_on_beat {
            (main.start, main.length) = (main.start + total, main.length - total);
        }
        for (index, grace) in (0..).zip(&mut graces) {
            (grace.start, grace.length) = (main.start - total + index * length, length);
        }
        if let Some(first) = graces.first_mut().filter(|first| is_on_beat && first.lyrics.is_empty()) {
            first.lyrics = std::mem::take(&mut main.lyrics);
        }
        graces
    }
}

/// A signature such as 3+2/8, or 2/4 + 3/8, is the sum of its parts.
fn metre(time: Node) -> Option<Metre> {
    let sum = |node: Node| numbers_in(node.text().unwrap_or("")).into_iter().fold(0, u32::saturating_add);
    let parts = children(time, "beats").zip(children(time, "beat-type"));
    let parts: Vec<Metre> = parts.map(|(beats, unit)| Metre::new(sum(beats), sum(unit))).collect::<Option<_>>()?;
    match parts[..] {
        [] => None,
        [only] => Some(only),
        _ => Metre::holding(parts.iter().map(|part| part.bar_ticks()).sum()),
    }
}

/// `None` for a rest. A spoken note is sung where it is printed.
fn tone(note: Node, transposition: f64) -> Result<Option<Tone>, Error> {
    let (step, octave, alter) = if let Some(pitch) = child(note, "pitch") {
        (text(pitch, "step"), number(pitch, "octave", 0.0..=9.0)?, number(pitch, "alter", -12.0..=12.0)?)
    } else if let Some(spoken) = child(note, "unpitched") {
        (text(spoken, "display-step").or(Some("C")), number(spoken, "display-octave", 0.0..=9.0)?.or(Some(4.0)), None)
    } else {
        return Ok(None);
    };
    let step = STEPS.iter().find(|(name, _)| step.is_some_and(|step| step.eq_ignore_ascii_case(name)));
    let (&(_, step), octave) =
        step.zip(octave).ok_or_else(|| invalid(note, "a pitch needs a <step> from A to G and an <octave>"))?;
    let key = 12.0 * (octave + 1.0) + step + alter.unwrap_or(0.0) + transposition;
    let ties = || note.descendants().filter(|node| node.has_tag_name("tie") || node.has_tag_name("tied"));
    let has_tie = |kind| ties().any(|tie| tie.attribute("type") == Some(kind));
    Ok(Some(Tone {
        key: key.round().clamp(0.0, 127.0) as u8,
        starts_tie: has_tie("start"),
        ends_tie: has_tie("stop"),
        is_small: child(note, "type").is_some_and(|kind| kind.attribute("size") == Some("cue")),
    }))
}

/// Small notes in a chord are choices, not a second singer's. Words under a rest are not sung.
fn tidy(chord: &mut Chord) {
    if chord.tones.iter().any(|tone| !tone.is_small) {
        chord.tones.retain(|tone| !tone.is_small);
    }
    chord.tones.sort_by_key(|tone| std::cmp::Reverse(tone.key));
    chord.tones.dedup_by_key(|tone| tone.key);
    if chord.tones.is_empty() {
        chord.lyrics.clear();
    }
}
