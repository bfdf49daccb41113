//! How a note's time is shared among its vowel, its last consonants and the next note's first.
//!
//! The vowel starts on the beat, and consonants take their time from the note before (Sundberg and
//! Bauer-Huppmann 2007). All times are in milliseconds.

/// The share of the time from one beat to the next that the vowel keeps, however many consonants there are.
const VOWEL_SHARE: f64 = 0.4;
/// With diction, the least share that any vowel keeps, and how far its turn gives way to consonants in a hurry.
const LEAST_VOWEL_SHARE: f64 = 0.2;
const TURN_YIELD: f64 = 0.75;
/// Notes of the first length are rapped, and from the second they keep strict time.
const RAPID_MS: (f64, f64) = (160.0, 240.0);
/// A syllable's load is its length in speech over the time that it has. A rapped vowel lands late in proportion.
const USUAL_LOAD: f64 = 1.6;
const GIVE_MS_PER_LOAD: f64 = 50.0;
const MOST_GIVE_MS: f64 = 17.0;
/// After a vowel that lasts the first time in speech, consonants may be half as long again; from the second, no longer.
const SHORT_VOWEL_MS: (f64, f64) = (60.0, 130.0);
const ADDED_STRETCH: f64 = 0.5;
/// It leaves room in the look-ahead.
const LONGEST_STRETCHED_MS: f64 = 240.0;
/// However short the note, its vowel lasts this long unless another note needs the time.
const SHORTEST_VOWEL_MS: f64 = 60.0;
/// The transitions at each end of a vowel, which keep their speed while its middle is shortened.
const TRANSITION_MS: f64 = 45.0;
/// The most of a shortened vowel that those transitions may take.
const TRANSITION_SHARE: f64 = 0.7;
/// A silence shorter than this between two notes is sung through.
const SHORTEST_REST_MS: f64 = 30.0;
/// Before a rest a note fades for this long, or for this share of its vowel if that is less.
const RELEASE_MS: f64 = 220.0;
const RELEASE_SHARE: f64 = 0.25;

/// How sounds are hurried when their beat has already come.
#[derive(Clone, Copy, Debug)]
pub struct Hurry {
    /// The share of their length that they keep.
    share: f64,
    most_ms: f64,
}

impl Hurry {
    /// With a look-ahead, only the very first note of a song can be late.
    pub const STUDIO: Self = Self { share: 0.35, most_ms: 60.0 };

    /// With no look-ahead, the vowel comes this late at most.
    pub fn live(most_ms: f64) -> Self {
        Self { share: 0.7, most_ms }
    }

    pub fn of(self, natural_ms: f64) -> f64 {
        (self.share * natural_ms).min(self.most_ms)
    }
}

/// The landmarks of a syllable, from the start of its frames.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub vowel: f64,
    pub hold: f64,
    pub coda: f64,
    pub end: f64,
    /// The time that the vowel needs to get from its hold to its end, when that comes without warning.
    pub turn: f64,
    /// The length of the vowel in speech.
    pub spoken_vowel: f64,
}

/// The note that follows.
#[derive(Clone, Copy, Debug)]
pub struct Next {
    pub beat: f64,
    /// The time that its first consonants would like.
    pub onset: f64,
    /// It goes on with the same vowel.
    pub resumes: bool,
}

/// All that is known about a note at one moment.
#[derive(Clone, Copy, Debug)]
pub struct Situation {
    pub now: f64,
    /// The playhead, on the scale of [`Shape`].
    pub position: f64,
    pub shape: Shape,
    pub beat: f64,
    /// When the vowel starts or started: on the beat, or as soon after as could be.
    pub landing: f64,
    /// Infinite while it is not known.
    pub release: f64,
    /// A later note is to end the syllable.
    pub goes_on: bool,
    pub next: Option<Next>,
    /// Consonants would like their own length divided by this.
    pub rate: f64,
    pub hurry: Hurry,
    pub diction: f64,
}

/// The playhead's path through the rest of a syllable.
#[derive(Clone, Debug)]
pub struct Plan {
    /// Times and positions, with straight lines between.
    knots: [(f64, f64); 6],
    len: usize,
    /// When the note is over; infinite while it is held.
    pub end: f64,
    /// When the next vowel starts, if the next note joins on with no rest.
    pub next_landing: Option<f64>,
    /// When the vowel starts to fade and when it ends, if a rest follows.
    release: Option<(f64, f64)>,
}

impl Situation {
    /// The share of the time to the next beat that the vowel keeps. With diction, that follows its share in speech.
    fn vowel_share(&self, next: Next) -> f64 {
        let spoken = (self.shape.spoken_vowel / self.spoken_ms(next).max(1.0)).max(LEAST_VOWEL_SHARE);
        VOWEL_SHARE + self.diction * (spoken - VOWEL_SHARE)
    }

    /// The time from this vowel to the next in speech.
    fn spoken_ms(&self, next: Next) -> f64 {
        self.shape.spoken_vowel + self.shape.end - self.shape.coda + next.onset
    }

    /// How far the next vowel leaves its beat: later after a crowded syllable, and earlier after a light one.
    fn give_ms(&self, next: Next) -> f64 {
        let shortness = ((RAPID_MS.1 - (next.beat - self.beat)) / (RAPID_MS.1 - RAPID_MS.0)).clamp(0.0, 1.0);
        let load = self.spoken_ms(next) / (next.beat - self.landing).max(1.0);
        let most = MOST_GIVE_MS.min(0.2 * (next.beat - self.beat).max(0.0));
        self.diction * shortness * (GIVE_MS_PER_LOAD * (load - USUAL_LOAD)).clamp(-most, most)
    }

    /// The most that consonants are stretched. After a short vowel they are long, which tells "sit" from "seat".
    fn most_stretch(&self, consonants: f64) -> f64 {
        let shortness = (SHORT_VOWEL_MS.1 - self.shape.spoken_vowel) / (SHORT_VOWEL_MS.1 - SHORT_VOWEL_MS.0);
        (1.0 + self.diction * ADDED_STRETCH * shortness.clamp(0.0, 1.0))
            .min((LONGEST_STRETCHED_MS / consonants).max(1.0))
    }

    /// When what is left of the vowel starts.
    fn vowel_from(&self) -> f64 {
        self.now.max(self.landing)
    }

    fn vowel_left(&self) -> f64 {
        (self.shape.coda - self.position.max(self.shape.vowel)).max(0.0)
    }

    fn turn_left(&self) -> f64 {
        self.vowel_left().min(self.shape.turn)
    }

    fn coda_left(&self) -> f64 {
        (self.shape.end - self.position.max(self.shape.coda)).max(0.0) / self.rate
    }

    /// When the vowel would end if no note followed.
    fn free_vowel_end(&self) -> f64 {
        if self.position >= self.shape.coda && self.release <= self.now {
            return self.now;
        }
        self.release.max(self.vowel_from() + self.turn_left()).max(self.landing + SHORTEST_VOWEL_MS)
    }

    /// When the next vowel can start, with `natural_ms` of sound still to come before it.
    fn landing_of(&self, next: Next, natural_ms: f64) -> f64 {
        // Less than the time between the beats, so that a run of fast notes catches up.
        let delay = self.hurry.of(natural_ms).min(0.6 * (next.beat - self.beat).max(0.0));
        next.beat.max(self.vowel_from() + delay)
    }
}

impl Plan {
    pub fn new(note: &Situation) -> Self {
        let (mut plan, vowel_end) = (Self::path(note), note.free_vowel_end());
        if plan.next_landing.is_none() && vowel_end.is_finite() {
            let fade = RELEASE_MS.min(RELEASE_SHARE * (vowel_end - note.landing));
            plan.release = Some(((vowel_end - fade).max(note.now), vowel_end));
        }
        plan
    }

    /// From 0 to 1 through the last stretch before a rest.
    pub fn release_at(&self, time: f64) -> f32 {
        self.release.map_or(0.0, |(from, to)| ((time - from) / (to - from).max(1.0)).clamp(0.0, 1.0) as f32)
    }

    fn path(note: &Situation) -> Self {
        let vowel_end = note.free_vowel_end();
        match note.next {
            Some(next) if next.resumes && next.beat < vowel_end + SHORTEST_REST_MS => {
                let landing = note.landing_of(next, 0.0);
                Self { next_landing: Some(landing), ..Self::holding(note, landing) }
            }
            Some(next) if !next.resumes => Self::before(note, next),
            _ if note.goes_on || vowel_end.is_infinite() => Self::holding(note, vowel_end),
            _ => Self::closing(note, vowel_end, vowel_end + note.coda_left()),
        }
    }

    pub fn position_at(&self, time: f64) -> f64 {
        let knots = &self.knots[..self.len];
        match knots.array_windows().find(|[_, (until, _)]| time < *until) {
            Some([(since, from), (until, to)]) => from + (to - from) * ((time - since) / (until - since)).max(0.0),
            None => self.last().1,
        }
    }

    /// Ends the syllable in time for another.
    fn before(note: &Situation, next: Next) -> Self {
        let (from, turn, coda) = (note.vowel_from(), note.turn_left(), note.coda_left());
        let consonants = coda + next.onset;
        let landing = note.landing_of(Next { beat: next.beat + note.give_ms(next), ..next }, turn + consonants);
        let time = landing - from;

        let fair_share = note.vowel_share(next) * (landing - note.landing) - (from - note.landing);
        let weighted_turn = turn * (1.0 - note.diction * TURN_YIELD);
        let hurried_turn = (weighted_turn * time / (weighted_turn + consonants).max(1.0)).min(turn);
        let vowel_end = note.free_vowel_end();
        let vowel = fair_share.max(hurried_turn).min(vowel_end - from);
        let squeeze = ((time - vowel) / consonants.max(1.0)).clamp(0.0, note.most_stretch(consonants));

        let next_start = landing - squeeze * next.onset;
        if vowel_end + coda + SHORTEST_REST_MS < next_start {
            return Self::closing(note, vowel_end, vowel_end + coda);
        }
        Self { next_landing: Some(landing), ..Self::closing(note, next_start - squeeze * coda, next_start) }
    }

    /// Goes as far as the hold, and waits there.
    fn holding(note: &Situation, end: f64) -> Self {
        let mut plan = Self::up_to_vowel(note, end);
        let (time, position) = plan.last();
        plan.push(time + note.shape.hold - position, note.shape.hold);
        plan
    }

    fn closing(note: &Situation, vowel_end: f64, end: f64) -> Self {
        let shape = note.shape;
        let mut plan = Self::up_to_vowel(note, end);
        let (from, position) = plan.last();
        let (time, natural) = ((vowel_end - from).max(0.0), note.vowel_left());
        if time >= natural {
            let hold = shape.hold.max(position);
            plan.push(from + hold - position, hold);
            plan.push(vowel_end - (shape.coda - hold).max(0.0), hold);
        } else {
            let entry = (shape.vowel + TRANSITION_MS - position).max(0.0).min(natural);
            let exit = TRANSITION_MS.min(natural - entry);
            let squeeze = (TRANSITION_SHARE * time / (entry + exit)).min(1.0).max(time / natural);
            plan.push(from + squeeze * entry, position + entry);
            plan.push(vowel_end - squeeze * exit, shape.coda - exit);
        }
        plan.push(vowel_end, shape.coda);
        plan.push(end, shape.end);
        plan
    }

    fn up_to_vowel(note: &Situation, end: f64) -> Self {
        let mut plan = Self { knots: [(note.now, note.position); 6], len: 1, end, next_landing: None, release: None };
        plan.push(note.landing, note.shape.vowel);
        plan
    }

    fn last(&self) -> (f64, f64) {
        self.knots[self.len - 1]
    }

    /// Adds a knot. Neither time nor the playhead ever goes back.
    fn push(&mut self, time: f64, position: f64) {
        let (last_time, last_position) = self.last();
        self.knots[self.len] = (time.max(last_time), position.max(last_position));
        self.len += 1;
    }
}
