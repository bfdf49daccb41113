//! The chords of one staff in the order of performance, each with the words of the verse being sung.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::form::Visit;
use super::score::{Chord, Part};
use crate::import::song::Words;
use crate::import::timeline::Tick;

/// This many syllables in a row that a verse lacks are a refrain, which all verses share.
const SHORTEST_REFRAIN: usize = 4;

/// One performance of a chord.
pub struct Sung<'a> {
    pub chord: &'a Chord,
    pub start: Tick,
    pub words: Words,
    /// The index of the visit.
    pub visit: usize,
    /// The verse being sung.
    verse: u32,
}

impl Sung<'_> {
    pub fn end(&self) -> Tick {
        self.start + self.chord.length
    }

    fn lacks_verse(&self) -> bool {
        !self.chord.lyrics.is_empty() && self.chord.lyric(self.verse).is_none()
    }
}

/// In order of time.
pub fn perform<'a>(part: &'a Part, staff: u32, visits: &[Visit], starts: &[Tick]) -> Vec<Sung<'a>> {
    let on_staff = |visit: &Visit| part.chords_in(visit.bar).iter().filter(move |chord| chord.staff == staff);
    let verses = Verses::of(visits.iter().flat_map(|visit| on_staff(visit).map(|chord| (visit.passage, chord))));
    let mut voices: BTreeMap<u32, Vec<Sung>> = BTreeMap::new();
    for (index, (visit, start)) in visits.iter().zip(starts).enumerate() {
        let bar = on_staff(visit).map(|chord| {
            let (start, verse) = ((start + chord.start).max(0), verses.pick(visit, chord.voice));
            Sung { chord, start, words: Words::Wordless, visit: index, verse }
        });
        for sung in without_other_verses(bar.collect()) {
            voices.entry(sung.chord.voice).or_default().push(sung);
        }
    }
    // A voice of nothing but rests is there to hang marks on.
    voices.retain(|_, voice| voice.iter().any(|sung| !sung.chord.tones.is_empty()));
    for voice in voices.values_mut() {
        share_refrains(voice, visits);
        give_words(voice);
        open_wordless_bars(voice);
    }
    let mut all: Vec<Sung> = voices.into_values().flatten().collect();
    all.sort_by_key(|sung| sung.start);
    all
}

/// The verses to take turns with, by passage and voice.
struct Verses(HashMap<(usize, u32), Vec<u32>>);

impl Verses {
    /// A voice follows the verses of the wordiest one, unless it has lines of its own.
    fn of<'a>(chords: impl Iterator<Item = (usize, &'a Chord)>) -> Self {
        let mut found: BTreeMap<usize, BTreeMap<u32, (usize, BTreeSet<u32>)>> = BTreeMap::new();
        for (passage, chord) in chords {
            let (syllables, verses) = found.entry(passage).or_default().entry(chord.voice).or_default();
            *syllables += chord.lyrics.len();
            verses.extend(chord.lyrics.iter().map(|lyric| lyric.verse));
        }
        let mut lists = HashMap::new();
        for (passage, voices) in &found {
            let Some((_, main)) = voices.values().max_by_key(|(syllables, _)| syllables) else { continue };
            for (voice, (_, own)) in voices {
                let verses = if own.is_disjoint(main) { own } else { main };
                lists.insert((*passage, *voice), verses.iter().copied().collect());
            }
        }
        Self(lists)
    }

    fn pick(&self, visit: &Visit, voice: u32) -> u32 {
        let verses = self.0.get(&(visit.passage, voice)).filter(|verses| !verses.is_empty());
        verses.map_or(1, |verses| verses[visit.pass % verses.len()])
    }
}

/// Where verses differ in rhythm, each has a voice of its own in the bar. Only one of them is sung.
fn without_other_verses(bar: Vec<Sung>) -> Vec<Sung> {
    let is_replaced = |sung: &Sung| {
        bar.iter().any(|other| {
            let is_beside =
                other.chord.voice != sung.chord.voice && other.start < sung.end() && sung.start < other.end();
            is_beside && other.chord.lyric(sung.verse).is_some() && other.verse == sung.verse && {
                sung.chord.lyrics.iter().all(|lyric| other.chord.lyric(lyric.verse).is_none())
            }
        })
    };
    let mut silenced_voice = None;
    let keeps = |sung: &Sung| {
        if !sung.chord.lyrics.is_empty() {
            silenced_voice = (sung.lacks_verse() && is_replaced(sung)).then_some(sung.chord.voice);
        }
        silenced_voice != Some(sung.chord.voice)
    };
    let kept: Vec<bool> = bar.iter().map(keeps).collect();
    bar.into_iter().zip(kept).filter_map(|(sung, is_kept)| is_kept.then_some(sung)).collect()
}

/// Where the verse has no words, takes those that are there, unless the verse merely has fewer syllables.
fn share_refrains(voice: &mut [Sung], visits: &[Visit]) {
    let has_verse = |sung: &&Sung| sung.chord.lyric(sung.verse).is_some();
    let bars_with_verse: BTreeSet<usize> = voice.iter().filter(has_verse).map(|sung| sung.visit).collect();
    let mut worded: Vec<&mut Sung> = voice.iter_mut().filter(|sung| !sung.chord.lyrics.is_empty()).collect();
    let mut is_held_over = false;
    for run in worded.chunk_by_mut(|before, after| before.lacks_verse() && after.lacks_verse()) {
        if let Some(lyric) = run[0].chord.lyric(run[0].verse) {
            is_held_over = lyric.extends || lyric.syllable.continues;
            continue;
        }
        let is_refrain = run.len() >= SHORTEST_REFRAIN
            || run.iter().any(|sung| visits[sung.visit].is_only_visit)
            || !is_held_over && run.iter().any(|sung| !bars_with_verse.contains(&sung.visit));
        if is_refrain {
            run.iter_mut().for_each(|sung| sung.verse = sung.chord.lyrics[0].verse);
        }
    }
}

fn give_words(voice: &mut [Sung]) {
    // What the notes after the last syllable do.
    let mut following = Words::Wordless;
    for sung in voice {
        sung.words = if let Some(lyric) = sung.chord.lyric(sung.verse) {
            following = if lyric.extends { Words::Held } else { Words::Wordless };
            Words::Syllable(lyric.syllable.clone())
        } else if sung.lacks_verse() {
            following = Words::Optional;
            Words::Optional
        } else if sung.chord.is_grace {
            Words::Grace
        } else if sung.chord.is_slurred && following == Words::Wordless {
            Words::Held
        } else {
            following.clone()
        };
    }
}

/// A voice with words in no more than half of its bars shares another's words in the rest.
fn open_wordless_bars(voice: &mut [Sung]) {
    let has_words = |bar: &[Sung]| bar.iter().any(|sung| !sung.chord.lyrics.is_empty());
    let mut bars: Vec<&mut [Sung]> = voice.chunk_by_mut(|before, after| before.visit == after.visit).collect();
    bars.retain(|bar| bar.iter().any(|sung| !sung.chord.tones.is_empty()));
    if bars.iter().filter(|bar| has_words(bar)).count() * 2 > bars.len() {
        return;
    }
    let (mut is_mid_word, mut is_extended) = (false, false);
    for bar in bars {
        if let Some(last) = bar.iter().rev().find_map(|sung| sung.chord.lyric(sung.verse)) {
            (is_mid_word, is_extended) = (last.syllable.continues, last.extends);
        } else if !std::mem::take(&mut is_extended) && !is_mid_word && !has_words(bar) {
            bar.iter_mut().filter(|sung| !sung.chord.is_grace).for_each(|sung| sung.words = Words::Open);
        }
    }
}
