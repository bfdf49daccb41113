//! Tempo marks, dynamics, repeat signs and jumps.

use roxmltree::Node;

use super::elements::{child, children, decimal, numbers_in, text};
use super::score::{Bar, Jump, Repeat, Swing};
use crate::import::timeline::{TEMPOS, Tick};

const BEAT_QUARTERS: [(&str, f64); 7] =
    [("breve", 8.0), ("whole", 4.0), ("half", 2.0), ("quarter", 1.0), ("eighth", 0.5), ("16th", 0.25), ("32nd", 0.125)];
const VELOCITIES: [(&str, u8); 8] =
    [("ppp", 20), ("pp", 36), ("p", 50), ("mp", 64), ("mf", 80), ("f", 96), ("ff", 112), ("fff", 126)];
/// MusicXML gives dynamics as a percentage of this velocity.
const FORTE: f64 = 90.0;
/// Stands for a coda sign that does not say whether it is left or reached.
const BARE_CODA: &str = "\0";

/// Reads a `<direction>` or a `<sound>` that stands at `time`. What it says to play goes before what it prints.
pub fn read(element: Node, time: Tick, bar: &mut Bar) {
    let sound = find(element, "sound");
    let told = |name| sound.and_then(|sound| sound.attribute(name)).filter(|&value| value != "no");
    let tempo = told("tempo").and_then(decimal).filter(|tempo| TEMPOS.contains(tempo));
    if let Some(tempo) = tempo.or_else(|| metronome(find(element, "metronome")?)) {
        bar.tempos.push((time, (60e6 / tempo).round() as u32));
    }
    bar.starts_repeat |= told("forward-repeat").is_some();
    bar.swing = Swing::asked_by(element).map(|swing| (time, swing)).or(bar.swing);
    if ["segno", "coda", "tocoda", "dalsegno", "dacapo", "fine"].into_iter().all(|name| told(name).is_none()) {
        return read_printed_jump(element, bar);
    }
    for (sign, name) in [(&mut bar.segno, "segno"), (&mut bar.coda, "coda"), (&mut bar.to_coda, "tocoda")] {
        *sign = told(name).map(str::to_owned).or(sign.take());
    }
    let jump = told("dalsegno").map(|name| Jump::DalSegno(name.to_owned())).or(told("dacapo").map(|_| Jump::DaCapo));
    bar.jump = jump.or(bar.jump.take());
    bar.fine |= told("fine").is_some();
}

/// The velocity of the notes that follow a `<direction>` or a `<sound>`.
pub fn velocity(element: Node) -> Option<u8> {
    let played = find(element, "sound").and_then(|sound| decimal(sound.attribute("dynamics")?));
    played.map(|percent| (percent * FORTE / 100.0).round().clamp(VELOCITIES[0].1.into(), 127.0) as u8).or_else(|| {
        let mark = find(element, "dynamics")?.first_element_child()?;
        VELOCITIES.iter().find(|(name, _)| mark.has_tag_name(*name)).map(|&(_, velocity)| velocity)
    })
}

fn find<'a>(element: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    element.descendants().find(|node| node.has_tag_name(tag))
}

/// Of "c. 60-66" the first number counts.
fn metronome(mark: Node) -> Option<f64> {
    let unit = text(mark, "beat-unit")?;
    let (_, quarters) = BEAT_QUARTERS.iter().find(|(name, _)| *name == unit)?;
    let dotted = 2.0 - 0.5_f64.powf(children(mark, "beat-unit-dot").count() as f64);
    let beats = text(mark, "per-minute")?.split(|c: char| !c.is_ascii_digit() && c != '.').find_map(decimal)?;
    Some(beats * quarters * dotted).filter(|tempo| TEMPOS.contains(tempo))
}

fn read_printed_jump(element: Node, bar: &mut Bar) {
    let words = element.descendants().filter(|node| node.has_tag_name("words")).filter_map(|node| node.text());
    let words: String = words.flat_map(str::chars).filter(|c| c.is_alphabetic() || *c == '.').collect();
    let words = words.to_lowercase();
    let letters = words.replace('.', "");
    let is = |short: &str, long: &str| {
        letters == short || letters.starts_with(long) || letters.starts_with(&format!("{short}al"))
    };
    if is("dc", "dacapo") || words.starts_with("d.c.") {
        bar.jump.get_or_insert(Jump::DaCapo);
    } else if is("ds", "dalsegno") || words.starts_with("d.s.") {
        bar.jump.get_or_insert(Jump::DalSegno(String::new()));
    } else if matches!(letters.as_str(), "tocoda" | "alcoda" | "allacoda") {
        bar.to_coda.get_or_insert_default();
    } else if letters == "fine" {
        bar.fine = true;
    } else if letters == "coda" {
        bar.coda.get_or_insert_default();
    } else if find(element, "coda").is_some() {
        bar.coda.get_or_insert_with(|| BARE_CODA.to_owned());
    } else if find(element, "segno").is_some() {
        bar.segno.get_or_insert_default();
    }
}

/// Of two bare coda signs, the first is where the singer leaves for the second.
pub fn resolve_coda_signs(bars: &mut [Bar]) {
    let signs: Vec<usize> = (0..bars.len()).filter(|&bar| bars[bar].coda.is_some()).collect();
    if let [first, _] = signs[..]
        && bars[first].coda.as_deref() == Some(BARE_CODA)
    {
        bars[first].coda = None;
        bars[first].to_coda.get_or_insert_default();
    }
}

/// Reads a `<barline>` of the bar at `index`. `ending` holds the passes of the bracket that is open.
pub fn read_barline(barline: Node, bars: &mut [Bar], index: usize, ending: &mut Vec<u32>) {
    if let Some(bracket) = child(barline, "ending") {
        let numbered = [bracket.attribute("number"), bracket.text()].into_iter().flatten().map(numbers_in);
        let passes = numbered.into_iter().find(|passes| !passes.is_empty()).unwrap_or_default();
        if bracket.attribute("type") == Some("start") {
            bars[index].ending.clone_from(&passes);
            *ending = passes;
        } else {
            ending.clear();
        }
    }
    let is_left = barline.attribute("location") == Some("left");
    let Some(repeat) = child(barline, "repeat") else { return read_printed_jump(barline, &mut bars[index]) };
    if repeat.attribute("direction") == Some("forward") {
        let first = if barline.attribute("location") == Some("right") { index + 1 } else { index };
        bars.get_mut(first).into_iter().for_each(|bar| bar.starts_repeat = true);
    } else {
        let times = repeat.attribute("times").and_then(decimal).map(|times| times as u32);
        let after_jump = repeat.attribute("after-jump") == Some("yes");
        bars[index.saturating_sub(usize::from(is_left))].repeat = Some(Repeat { times, after_jump });
        ending.clear();
    }
}
