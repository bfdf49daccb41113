//! The recordings of a project, by name, and how they are saved: a JSON object with a text for each.
//!
//! Only those that the script names are saved. The others stay for undo, until their room is needed.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::compile::{Recorded, Recordings};
use crate::recorded::Clip;
use crate::script::settings::recordings_named;

pub const MAX_MINUTES: u64 = 20;
const MAX_SECONDS: f32 = 60.0 * MAX_MINUTES as f32;
/// More than those minutes can take, so that a longer text is refused unread.
const MAX_BYTES: usize = 16 << 20;
/// More than a script has room to name.
const MAX_COUNT: usize = 4096;
/// Past this many, the rest are kept unread, since each can cost as much as a good one while the host waits.
const MAX_FAILURES: usize = 16;

#[derive(Debug, thiserror::Error)]
#[error("with it the script's recordings would pass the limit of {MAX_MINUTES} minutes; delete a line that has one")]
pub struct NoRoom;

#[derive(Default)]
pub struct Clips {
    /// The oldest first.
    clips: Vec<(String, Arc<Clip>)>,
    /// Saved again as they came, since a newer release may read them.
    unreadable: BTreeMap<String, String>,
}

impl Clips {
    pub fn recordings(&self) -> Recordings {
        Recordings(self.clips.iter().map(|(name, clip)| (name.clone(), clip.clone() as Arc<dyn Recorded>)).collect())
    }

    /// How long a recording may be that is added to a script.
    pub fn room_seconds(&self, script: &str) -> f32 {
        let named = recordings_named(script);
        MAX_SECONDS - self.clips.iter().filter(|(name, _)| named.contains(name)).map(|it| it.1.seconds()).sum::<f32>()
    }

    /// Gives its name: the wanted one, with a number if another recording has that.
    pub fn add(&mut self, wanted: &str, clip: Clip, script: &str) -> Result<String, NoRoom> {
        let names = (1..).map(|number| if number == 1 { wanted.to_owned() } else { format!("{wanted}-{number}") });
        let is_free = |name: &String| self.find(name).is_none_or(|known| known.saved() == clip.saved());
        let name = { names }.find(is_free).expect("the names have no end");
        if self.find(&name).is_none() {
            if clip.seconds() > self.room_seconds(script) {
                return Err(NoRoom);
            }
            self.make_room(clip.seconds(), &recordings_named(script));
            self.unreadable.remove(&name);
            self.clips.push((name.clone(), Arc::new(clip)));
        }
        Ok(name)
    }

    /// `None` if the script names none.
    pub fn save(&self, script: &str) -> Option<String> {
        let text = |name: &str| self.find(name).map(|clip| clip.saved()).or(self.unreadable.get(name).map(|it| &**it));
        let named = recordings_named(script);
        let saved: BTreeMap<_, _> = named.iter().filter_map(|name| Some((name, text(name)?))).collect();
        (!saved.is_empty()).then(|| serde_json::json!(saved).to_string())
    }

    /// Gives a warning for each that cannot be read, or `None` if the whole text cannot.
    pub fn restore(&mut self, text: &str) -> Option<Vec<String>> {
        let saved: BTreeMap<String, String> =
            serde_json::from_str(Some(text).filter(|it| it.len() <= MAX_BYTES)?).ok()?;
        if saved.len() > MAX_COUNT {
            return None;
        }
        let (names, mut warnings): (BTreeSet<String>, _) = (saved.keys().cloned().collect(), Vec::new());
        // What the instance holds already keeps its alignments and its phrases.
        self.clips.retain(|(name, clip)| saved.get(name).is_none_or(|text| text == clip.saved()));
        self.unreadable.clear();
        for (name, text) in saved {
            if self.find(&name).is_some() {
                continue;
            }
            if self.unreadable.len() >= MAX_FAILURES {
                if self.unreadable.len() == MAX_FAILURES {
                    warnings.push(format!("After {MAX_FAILURES} such recordings, the rest were not read."));
                }
                self.unreadable.insert(name, text);
                continue;
            }
            let cause = match Clip::from_saved(&text) {
                Ok(clip) if self.make_room(clip.seconds(), &names) => {
                    self.clips.push((name, Arc::new(clip)));
                    continue;
                }
                Ok(_) => format!("passes the limit of {MAX_MINUTES} minutes in all"),
                Err(damage) => damage.to_string(),
            };
            warnings.push(format!("The recording “{name}” {cause}. Open its file again to have it back."));
            self.unreadable.insert(name, text);
        }
        Some(warnings)
    }

    fn find(&self, wanted: &str) -> Option<&Arc<Clip>> {
        self.clips.iter().find(|(name, _)| name == wanted).map(|(_, clip)| clip)
    }

    /// Forgets the oldest that are not needed. Returns whether there is room.
    fn make_room(&mut self, seconds: f32, needed: &BTreeSet<String>) -> bool {
        let mut excess = self.clips.iter().map(|(_, clip)| clip.seconds()).sum::<f32>() + seconds - MAX_SECONDS;
        self.clips.retain(|(name, clip)| {
            let stays = excess <= 0.0 || needed.contains(name);
            excess -= if stays { 0.0 } else { clip.seconds() };
            stays
        });
        excess <= 0.0
    }
}
