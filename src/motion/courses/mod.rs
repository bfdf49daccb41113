//! Motion through five points in each sound, at which rules give every track of the mixed synthesizer.
//!
//! A target and two parabolas cannot say that a closure fades, that a burst differs from its aspiration, or that
//! a vowel's voice changes as it goes. Five points can, as the five states of a statistical voice do (Yoshimura
//! et al. 1999).

pub mod path;
mod point;

use crate::phoneme::{Boundary, Features, Role, WrittenPitch};
use crate::program::{FRAME_MS, Frame, Pace, Part, Track};
use crate::prosody::Layout;
use crate::rules::{COURSE_SUFFIXES, Column, RuleSet, Segment};
pub use point::{Mix, Point, Quantity};

pub const METHOD: &str = "courses";
pub const POINTS: usize = COURSE_SUFFIXES.len();
pub const MIDDLE: usize = POINTS / 2;
/// The values that give the time which each point stands for.
pub const SPANS: [&str; POINTS] = ["span1", "span2", "span3", "span4", "span5"];
const SHORTEST_SPAN_MS: f32 = 2.0;
/// How readily each span takes up the time by which a sound is longer than its spans. Transitions keep their speed.
const STRETCH: [f32; POINTS] = [0.25, 1.0, 1.5, 1.0, 0.25];

/// The share of the way to each frame's pitch that is taken, going forward and then backward.
const PITCH_SMOOTHING: f32 = 0.5;
/// A vowel whose written length is at least this is sung, not spoken.
const SHORTEST_NOTE_MS: f32 = 300.0;
/// How far each point of a sung vowel moves to what is held, and how far below that its level may lie.
const HELD_SHARES: [f32; POINTS] = [0.0, 0.5, 1.0, 0.7, 0.0];
const HELD_DIPHTHONG_SHARES: [f32; POINTS] = [0.0, 0.5, 1.0, 0.0, 0.0];
const HELD_DIPS_DB: [f32; POINTS] = [9.0, 0.0, 0.0, 3.0, 12.0];
/// After a pause, a deeper dip at the start would be heard as a late note.
const ATTACK_DIP_DB: f32 = 5.0;

pub struct Courses {
    points: [[Column; POINTS]; Quantity::COUNT],
    held: [Column; Quantity::COUNT],
    spans: [Column; POINTS],
    /// `voicing`, `frication` and `aspiration`.
    sources: [Column; 3],
    reach_ms: Column,
    turn: Column,
}

/// The points of every sound of a phrase, which are the same at every rate.
pub struct CoursePlan(Vec<Point>);

impl Courses {
    pub fn new(rules: &RuleSet) -> Self {
        let column = |name: &str| Column::named(rules, name);
        Self {
            points: Quantity::ALL.map(|it| COURSE_SUFFIXES.map(|suffix| column(&format!("{}{suffix}", it.name())))),
            held: Quantity::ALL.map(|quantity| column(&format!("{}_held", quantity.name()))),
            spans: SPANS.map(column),
            sources: ["voicing", "frication", "aspiration"].map(column),
            reach_ms: column("reach"),
            turn: column("turn"),
        }
    }

    #[inline(always)]
    pub fn plan(&self, segments: &[Segment]) -> CoursePlan {
        let mut plan = vec![Point::default(); POINTS * segments.len()];
        for (index, segment) in segments.iter().enumerate() {
            let points = &mut plan[POINTS * index..][..POINTS];
            self.read_points(segment, points);
            for point in points {
                point.normalise();
            }
            if is_held(segment, Pace::Spoken(1.0)) {
                self.hold(segment, &mut plan[POINTS * index..][..POINTS]);
            }
        }
        CoursePlan(plan)
    }

    /// As the rules give them, with no limits.
    #[inline(always)]
    pub fn read_points(&self, segment: &Segment, points: &mut [Point]) {
        for (quantity, columns) in Quantity::ALL.into_iter().zip(&self.points) {
            let middle = columns[MIDDLE].of(segment);
            for (index, point) in points.iter_mut().enumerate() {
                point[quantity] =
                    if index == MIDDLE { middle } else { shifted(quantity, middle, columns[index], segment) };
            }
        }
    }

    /// Turns a plan for speech into one for singing.
    #[inline(always)]
    pub fn hold_vowels(&self, segments: &[Segment], plan: &mut CoursePlan) {
        for (segment, points) in segments.iter().zip(plan.0.chunks_exact_mut(POINTS)) {
            if is_held(segment, Pace::Sung) && !is_held(segment, Pace::Spoken(1.0)) {
                self.hold(segment, points);
            }
        }
    }

    /// A note holds its vowel at one level, with a voice from end to end.
    #[inline(always)]
    fn hold(&self, segment: &Segment, points: &mut [Point]) {
        let mut held = points[MIDDLE];
        for (quantity, column) in Quantity::ALL.into_iter().zip(self.held) {
            held[quantity] = shifted(quantity, held[quantity], column, segment);
        }
        let shares = if segment.phoneme.is(Features::DIPHTHONG) { HELD_DIPHTHONG_SHARES } else { HELD_SHARES };
        for (index, point) in points.iter_mut().enumerate() {
            let dip_db =
                if index == 0 && segment.before >= Boundary::Comma { ATTACK_DIP_DB } else { HELD_DIPS_DB[index] };
            *point = point.blend(&held, shares[index]);
            (point.voiced, point.level_db) = (held.voiced, point.level_db.clamp(held.level_db - dip_db, held.level_db));
            point.normalise();
        }
    }

    /// Replaces `frames` by those of a take, with levels in decibels.
    #[inline(always)]
    pub fn draw(&self, plan: &CoursePlan, layout: &Layout, frames: &mut Vec<Frame>) {
        frames.clear();
        frames.resize(layout.frame_count(), Frame::default());
        let (edges, segments) = (self.edges(layout), layout.segments);
        let (mut phase, mut mix) = (None, Mix::PLAIN);
        path::trace(
            &edges,
            |span| self.reach_ms.of(&segments[span / POINTS]),
            #[inline(always)]
            |frame, between| {
                while phase.is_none_or(|phase| layout.phase_frames(phase).end <= frame) {
                    let next = phase.map_or(0, |phase| phase + 1);
                    (phase, mix) =
                        (Some(next), self.mix(&segments[layout.phases[next].segment], layout.phases[next].part));
                }
                frames[frame] = plan.0[between.first].blend(&plan.0[between.second], between.share).to_frame(&mix);
            },
        );
        smooth_pitch(frames);
    }

    fn mix(&self, segment: &Segment, part: Part) -> Mix {
        let [voicing, frication, aspiration] = self.sources.map(|column| column.of(segment));
        let is_aspirated = segment.phoneme.is(Features::GLOTTAL)
            || segment.phoneme.is(Features::SONORANT)
            || segment.phoneme.is(Features::STOP) && part == Part::Release;
        Mix { voicing, frication, aspiration, is_aspirated }
    }

    /// Where the span of each point starts, in frames, and last where the take ends.
    fn edges(&self, layout: &Layout) -> Vec<f32> {
        let mut edges = Vec::with_capacity(POINTS * layout.segments.len() + 1);
        for (index, segment) in layout.segments.iter().enumerate() {
            let (whole, body) = (layout.segment_frames(index), layout.part_frames(index, Part::Body));
            let mut spans = self.spans.map(|column| column.of(segment).max(SHORTEST_SPAN_MS) / FRAME_MS);
            // A stop's last two points are its burst and its release.
            let in_body = if body == whole { POINTS } else { POINTS - 2 };
            if is_held(segment, layout.pace) && in_body == POINTS {
                hold_at_turn(&mut spans, body.len() as f32, self.turn.of(segment));
            }
            fit_spans(&mut spans[..in_body], body.len() as f32);
            let mut edge = body.start as f32;
            for span in &spans[..in_body] {
                edges.push(edge.min(body.end as f32));
                edge += span;
            }
            if in_body < POINTS {
                edges.extend([body.end as f32, layout.part_frames(index, Part::Burst).end as f32]);
            }
        }
        edges.push(layout.frame_count() as f32);
        edges
    }
}

/// Whether a note is held on the sound. The script can write notes into speech.
fn is_held(segment: &Segment, pace: Pace) -> bool {
    let is_note = matches!(segment.written.pitch, Some(WrittenPitch::Note(_)))
        || segment.written.duration_ms.is_some_and(|ms| ms >= SHORTEST_NOTE_MS);
    segment.role == Role::Nucleus && (pace == Pace::Sung || is_note)
}

/// `middle` with a segment's offset, or its factor.
#[inline(always)]
fn shifted(quantity: Quantity, middle: f32, shift: Column, segment: &Segment) -> f32 {
    shift.get(segment).map_or(middle, |shift| if quantity.is_scaled() { middle * shift } else { middle + shift })
}

/// Makes the spans add up to `frames`.
fn fit_spans(spans: &mut [f32], frames: f32) {
    let extra = frames - spans.iter().sum::<f32>();
    let readiness = |index: usize| if extra > 0.0 { STRETCH[index] } else { 1.0 };
    let total: f32 = spans.iter().enumerate().map(|(index, span)| span * readiness(index)).sum();
    spans.iter_mut().enumerate().for_each(|(index, span)| *span += extra * *span * readiness(index) / total);
}

/// Lays a sung vowel out so that the place where a note waits lies between its second and third points.
fn hold_at_turn(spans: &mut [f32; POINTS], frames: f32, turn: f32) {
    let before = frames * turn.clamp(0.25, 0.75);
    let (first, last) = (spans[0].min(0.4 * before), spans[POINTS - 1].min(0.3 * (frames - before)));
    let rest = frames - before - last;
    *spans = [first, before - first, 0.35 * rest, 0.65 * rest, last].map(|span| span.max(f32::EPSILON));
}

/// The larynx moves more slowly than the points of neighbouring sounds can differ.
#[inline(always)]
fn smooth_pitch(frames: &mut [Frame]) {
    for order in [true, false] {
        let mut smooth = None;
        for step in 0..frames.len() {
            let pitch = &mut frames[if order { step } else { frames.len() - 1 - step }][Track::Pitch];
            *pitch = smooth.map_or(*pitch, |smooth: f32| smooth + PITCH_SMOOTHING * (*pitch - smooth));
            smooth = Some(*pitch);
        }
    }
}
