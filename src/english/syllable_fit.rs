//! Makes a word have as many syllables as were typed, since each is sung on one note.

use super::sounds::{Sound, Sounds, spelled_syllables, syllable_count, unstressed};
use super::token::Part;
use crate::phoneme::{Features, Phoneme, Stress, Syllable};

/// The pronunciation that suits the parts. If none has their number, the first is shortened or
/// lengthened as singers do. A part that is plainly several syllables, as in "beauti-ful", keeps them.
pub fn choose(variants: &[Sounds], parts: &[Part]) -> Sounds {
    if let Some(exact) = variants.iter().find(|sounds| syllable_count(sounds) == parts.len()) {
        return exact.clone();
    }
    let usual = variants.first().cloned().unwrap_or_default();
    let texts: Vec<String> = parts.iter().map(Part::spelling).collect();
    if syllable_count(&usual) < parts.len() {
        return lengthened(usual, &texts);
    }
    let is_insistent = texts.iter().all(|text| spelled_syllables(text) == 1);
    shortened(&usual, parts.len(), is_insistent).unwrap_or(usual)
}

/// The sounds with weak syllables left out, as in "mem'ry" and "glorious". If insistent, any weak vowel may go.
pub fn shortened(sounds: &[Sound], count: usize, is_insistent: bool) -> Option<Sounds> {
    use Phoneme::*;
    let mut sounds = sounds.to_vec();
    while syllable_count(&sounds) > count {
        let first_vowel = sounds.iter().position(|(phoneme, _)| phoneme.is_vowel())?;
        let is_weak = |&place: &usize| sounds[place].0.is_vowel() && sounds[place].1 == Stress::Unstressed;
        let is = |place: usize, features| sounds.get(place).is_some_and(|(phoneme, _)| phoneme.is(features));
        let weak = || (first_vowel + 1..sounds.len()).filter(is_weak);
        let place = weak()
            .find(|&place| is(place + 1, Features::VOWEL) || is(place - 1, Features::VOWEL))
            .or_else(|| weak().find(|&place| is(place + 1, Features::SONORANT) && is(place + 2, Features::VOWEL)))
            .or_else(|| weak().chain((0..=first_vowel).filter(is_weak)).find(|_| is_insistent))?;
        match sounds[place].0 {
            ER => sounds[place] = unstressed(R),
            IY if is(place + 1, Features::VOWEL) => sounds[place] = unstressed(Y),
            UW if is(place + 1, Features::VOWEL) => sounds[place] = unstressed(W),
            _ => _ = sounds.remove(place),
        }
    }
    Some(sounds)
}

/// The sounds with a syllable for "-ed", for the end of "in-spi-re", or for the "i" of "mil-li-on" and "sal-va-ti-on".
fn lengthened(mut sounds: Sounds, texts: &[String]) -> Sounds {
    let last = texts.last().map_or("", String::as_str);
    if last.ends_with("ed") && spelled_syllables(last.trim_end_matches("ed")) == 1 && last.len() <= 3 {
        sounds = with_sounded_ed(sounds);
    }
    match (last, sounds.last()) {
        ("re", Some((Phoneme::R, _))) => _ = sounds.splice(sounds.len() - 1.., [unstressed(Phoneme::ER)]),
        ("le", Some((Phoneme::L, _))) => sounds.insert(sounds.len() - 1, unstressed(Phoneme::AH)),
        _ => {}
    }
    let splits_after_i = texts.windows(2).any(|pair| pair[0].ends_with('i') && pair[1].starts_with(['a', 'e', 'o']));
    let is_palatal = |pair: &[Sound]| pair[0].0.is(Features::PALATAL) && pair[1] == unstressed(Phoneme::AH);
    if splits_after_i
        && syllable_count(&sounds) < texts.len()
        && let Some(place) = sounds.windows(2).rposition(is_palatal)
    {
        let start = place + usize::from(sounds[place].0 != Phoneme::Y);
        sounds.splice(start..=place, [unstressed(Phoneme::IY)]);
    }
    sounds
}

/// "Blessèd", "lov-ed".
pub fn with_sounded_ed(mut sounds: Sounds) -> Sounds {
    if let [.., (before, stress), (Phoneme::D | Phoneme::T, _)] = sounds[..]
        && !(matches!(before, Phoneme::IH | Phoneme::AH) && stress == Stress::Unstressed)
    {
        sounds.pop();
        sounds.extend([Phoneme::IH, Phoneme::D].map(unstressed));
    }
    sounds
}

/// Gives each syllable its part's holds. Parts that are left over become notes on the last stressed vowel.
pub fn hold(syllables: &mut [Syllable], parts: &[Part]) {
    let spare = parts.len().saturating_sub(syllables.len());
    let stressed = syllables.iter().rposition(|syllable| syllable.stress > Stress::Unstressed).unwrap_or(0);
    for (index, part) in parts.iter().enumerate() {
        let is_spare = index > stressed && index <= stressed + spare;
        let place = if index <= stressed { index } else { stressed.max(index.saturating_sub(spare)) };
        if let Some(syllable) = syllables.get_mut(place) {
            syllable.extra_notes =
                syllable.extra_notes.saturating_add(part.extra_notes).saturating_add(is_spare.into());
        }
    }
}
