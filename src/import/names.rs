//! What the name and the sound of a part say about it.

use std::ops::RangeInclusive;

const NAME_CHARACTERS: usize = 80;
/// General MIDI's Choir Aahs, Voice Oohs and Synth Voice, counted from 0.
const VOICE_PROGRAMS: RangeInclusive<u8> = 52..=54;
/// General MIDI's basses, strings, brass, reeds and pipes, which share names with voices.
const NAMESAKE_PROGRAMS: [RangeInclusive<u8>; 2] = [32..=43, 56..=79];

const VOICES: &str = "s a t b sa tb satb sop soprano sopranos sopran soprani mezzo alto altos alt alti contralto \
    tenor tenors tenore tenori baritone baritones bariton baryton baritono bass basses basse basso bassi bajo \
    treble descant cantus superius altus bassus quintus voice voices vocal vocals voix voce voz stimme singstimme \
    gesang canto chant choir chorus chor choeur coro women men";
/// What may stand beside a voice's name without making it an instrument's, as "sax" does.
const QUALIFIERS: &str = "i ii iii iv and und et e y solo first second st nd rd th lead backing high low part";
/// What programs call a part that nobody has named.
const PLACEHOLDERS: &str = "musicxml part staff track untitled unnamed instrument p";

/// A name or a title, as one short line.
pub fn tidy(name: &str) -> String {
    let words = name.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").chars().take(NAME_CHARACTERS).collect()
}

/// Whether a part with this name and General MIDI program is for singers.
pub fn is_voice(name: &str, program: Option<u8>) -> bool {
    let mut words = words(name);
    words.retain(|word| !is_among(word, QUALIFIERS));
    let is_namesake = program.is_some_and(|program| NAMESAKE_PROGRAMS.iter().any(|range| range.contains(&program)));
    !words.is_empty() && words.iter().all(|word| is_among(word, VOICES)) && !is_namesake
}

pub fn is_voice_program(program: Option<u8>) -> bool {
    program.is_some_and(|program| VOICE_PROGRAMS.contains(&program))
}

/// Whether a track's name says that it carries the tune.
pub fn is_melody(name: &str) -> bool {
    words(name).iter().any(|word| is_among(word, "melody melodie melodia vocal vocals voice vox lead sing canto"))
}

pub fn is_placeholder(name: &str) -> bool {
    words(name).iter().all(|word| is_among(word, PLACEHOLDERS))
}

/// A name for each of the singers who share a part: "Soprano/Alto" names two.
pub fn of_singers(name: &str, count: usize) -> Vec<String> {
    let listed = name.replace(" and ", "/");
    let listed: Vec<String> = listed.split(['/', ',', '&', '+']).map(tidy).filter(|it| !it.is_empty()).collect();
    let spaced: Vec<String> = name.split(' ').map(str::to_owned).collect();
    match count {
        1 => vec![name.to_owned()],
        _ if listed.len() == count => listed,
        _ if spaced.len() == count && spaced.iter().all(|word| is_voice(word, None)) => spaced,
        _ => (1..=count).map(|number| format!("{name} {number}")).collect(),
    }
}

fn words(name: &str) -> Vec<String> {
    let plain = any_ascii::any_ascii(name).to_lowercase();
    plain.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}
