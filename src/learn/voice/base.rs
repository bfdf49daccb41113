//! The built-in voice that a new one is adapted from, when there is too little speech to learn it all.

use super::sounds::{COURSES, Course, PITCH, SPANS, Sound, course_of};
use super::speech::Speech;
use super::write::{CLOSING_HEADING, SECTION_MARK};
use crate::analysis::numbers::mean;
use crate::motion::courses::{self, Courses, MIDDLE, POINTS, Point, Quantity};
use crate::phoneme::Phoneme;
use crate::program::Track;
use crate::rules::{self, COURSE_SUFFIXES, Column, RuleSet, Segment};

/// The differences in the tract's length and in pitch that count alike: about those between men and women.
const TRACT_SPREAD: f32 = 0.15;
const KEY_SPREAD: f32 = 9.0;
const FORMANTS: [Track; 7] = [Track::F1, Track::F2, Track::F3, Track::F4, Track::F5, Track::F6, Track::F7];

/// A factor on each course.
pub type Factors = [f32; COURSES];

pub struct Base {
    pub name: &'static str,
    /// The comments at the top of its file, which hold its corpus's licence.
    pub credit: String,
    /// Its tables and its learned rules, without the closing ones that every learned voice has.
    pub text: &'static str,
    own_key: f32,
    rules: RuleSet,
}

impl Base {
    /// `name` is that of a learned model.
    pub fn named(name: &'static str) -> Self {
        let file = rules::file_text(name).expect("the model is built in");
        let place = |mark| file.find(mark).expect("`learn` wrote the file");
        let comments = file[..place("# Learned by")].lines().map(|line| line.trim_start_matches('#'));
        Self {
            name,
            credit: comments.map(|line| line.strip_prefix(' ').unwrap_or(line)).collect::<Vec<_>>().join("\n"),
            text: &file[place(SECTION_MARK)..place(CLOSING_HEADING)],
            own_key: rules::model(name).and_then(RuleSet::own_key).unwrap_or_default(),
            rules: RuleSet::standalone(&file[..place(CLOSING_HEADING)]).0,
        }
    }

    /// The courses that its rules give each segment, in the units of a [`Sound`].
    pub fn predict(&self, segments: &[Segment]) -> Vec<[Course; COURSES]> {
        let (courses, spans) = (Courses::new(&self.rules), courses::SPANS.map(|it| Column::named(&self.rules, it)));
        let of_segment = |segment: &Segment| {
            let mut points = [Point::default(); POINTS];
            courses.read_points(segment, &mut points);
            let points = points.map(|point| super::sounds::numbers(&point));
            std::array::from_fn(|course| match course {
                SPANS => spans.map(|column| column.of(segment)),
                _ => points.map(|numbers| numbers[course]),
            })
        };
        self.rules.apply(segments.to_vec()).iter().map(of_segment).collect()
    }

    /// How unlike it a speaker is, by the formants of the vowels' middles and by the key.
    pub fn distance(&self, speeches: &[Speech], key: f32) -> f32 {
        let mut logs = Vec::new();
        for speech in speeches {
            let sounds = speech.segments.iter().zip(&speech.labels).zip(self.predict(&speech.segments));
            for ((_, label), courses) in sounds.filter(|((segment, _), _)| segment.phoneme.is_vowel()) {
                let Some(point) = speech.middle_of(label) else { continue };
                let ratio = |&track: &Track| point.frame[track] / courses[course_of(Quantity::Track(track))][MIDDLE];
                logs.extend(FORMANTS[..3].iter().map(ratio).map(f32::ln));
            }
        }
        (mean(logs.into_iter()).unwrap_or_default() / TRACT_SPREAD).hypot((key - self.own_key) / KEY_SPREAD)
    }
}

/// What brings a base's courses to the size of a speaker's. Formants scale with the tract, and lengths with the
/// tempo. The pitch follows the base's as far as the speaker's does.
pub fn factors<'a>(sounds: impl Iterator<Item = (&'a Sound, &'a [Course; COURSES])> + Clone) -> Factors {
    let ratio = |course: usize, counts: fn(&Sound) -> bool, weight: fn(f32) -> f32| {
        let pairs = sounds.clone().filter(|(sound, _)| counts(sound));
        let pairs = pairs.flat_map(|(sound, base)| (0..POINTS).map(|it| (sound.courses[course][it], base[course][it])));
        let (own, base) =
            pairs.fold((0.0, 0.0), |sums, (own, it)| (sums.0 + weight(it) * own, sums.1 + weight(it) * it));
        // As it will be written.
        if base > 0.0 { (1000.0 * own / base).round() / 1000.0 } else { 1.0 }
    };
    let mut factors = [1.0; COURSES];
    for course in FORMANTS.map(|track| course_of(Quantity::Track(track))) {
        factors[course] = ratio(course, |sound| sound.phoneme.is_vowel(), |_| 1.0);
    }
    factors[SPANS] = ratio(SPANS, |sound| sound.phoneme != Phoneme::Pause, |_| 1.0);
    factors[PITCH] = ratio(PITCH, |sound| sound.phoneme.is_vowel(), |base| base).clamp(0.0, 1.0);
    factors
}

/// The rules that multiply by the factors.
pub fn scaling_rules(factors: &Factors) -> String {
    let rule = |(course, factor): (usize, &f32)| {
        let names: Vec<String> = match Quantity::ALL.get(course) {
            Some(it) => {
                COURSE_SUFFIXES.iter().chain(&["_held"]).map(|suffix| format!("{}{suffix}", it.name())).collect()
            }
            None => courses::SPANS.map(str::to_owned).into(),
        };
        format!("[] -> {}\n", names.iter().map(|name| format!("{name} *= {factor}")).collect::<Vec<_>>().join(", "))
    };
    factors.iter().enumerate().filter(|(_, factor)| **factor != 1.0).map(rule).collect()
}
