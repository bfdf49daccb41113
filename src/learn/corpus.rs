//! Finds the recordings in a folder, and the TextGrid of each.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// Files whose text is quoted in the learned rules, since most corpora ask for that.
const NOTICES: [&str; 3] = ["copying", "license", "licence"];
const RECORDINGS: [&str; 2] = ["flac", "wav"];
const OTHER_RECORDINGS: [&str; 7] = ["aif", "aiff", "m4a", "mp3", "ogg", "opus", "sph"];

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub recording: PathBuf,
    pub textgrid: PathBuf,
}

#[derive(Debug, Default)]
pub struct Corpus {
    /// In the order of their paths.
    pub entries: Vec<Entry>,
    /// What cannot be used, with the cause.
    pub left_out: Vec<(PathBuf, String)>,
    /// The licence at the top of the folder.
    pub notice: Option<PathBuf>,
}

impl Corpus {
    /// A TextGrid has its recording's name. It lies beside it, or anywhere in the folder if the name is unique.
    pub fn find(folder: &Path) -> io::Result<Self> {
        let (mut corpus, mut files) = (Self::default(), Vec::new());
        corpus.walk(folder, &mut HashSet::new(), &mut files)?;
        corpus.notice = files
            .iter()
            .find(|file| file.parent() == Some(folder) && NOTICES.contains(&&*lower(file.file_stem())))
            .cloned();
        let mut by_name: BTreeMap<String, (Vec<PathBuf>, Vec<PathBuf>)> = BTreeMap::new();
        for file in files {
            let (recordings, grids) = by_name.entry(lower(file.file_stem())).or_default();
            match lower(file.extension()).as_str() {
                "textgrid" => grids.push(file),
                kind if RECORDINGS.contains(&kind) => recordings.push(file),
                kind if OTHER_RECORDINGS.contains(&kind) => corpus.leave_out(file, "only WAV and FLAC can be read"),
                _ => {}
            }
        }
        by_name.into_values().for_each(|(recordings, grids)| corpus.pair(recordings, grids));
        corpus.entries.sort_by(|a, b| a.recording.cmp(&b.recording));
        corpus.left_out.sort();
        Ok(corpus)
    }

    /// Every file that may be read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let paired = self.entries.iter().flat_map(|entry| [&entry.recording, &entry.textgrid]);
        paired.chain(self.left_out.iter().map(|(path, _)| path)).chain(&self.notice).map(PathBuf::as_path)
    }

    fn walk(&mut self, folder: &Path, seen: &mut HashSet<PathBuf>, files: &mut Vec<PathBuf>) -> io::Result<()> {
        if !seen.insert(fs::canonicalize(folder)?) {
            return Ok(());
        }
        let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        paths.sort();
        for path in paths.into_iter().filter(|path| !lower(path.file_name()).starts_with('.')) {
            // A broken link is kept, to be reported when it is opened. A pipe would never open.
            if path.is_file() || !path.exists() {
                files.push(path);
            } else if path.is_dir()
                && let Err(cause) = self.walk(&path, seen, files)
            {
                self.leave_out(path, &cause.to_string());
            }
        }
        Ok(())
    }

    fn pair(&mut self, recordings: Vec<PathBuf>, mut grids: Vec<PathBuf>) {
        let (is_unique, has_grids) = (recordings.len() == 1 && grids.len() == 1, !grids.is_empty());
        for recording in recordings {
            // An aligner's output repeats the folders of its input, one for each speaker.
            let folder_name = |path: &Path| lower(path.parent().and_then(Path::file_name));
            let beside = grids.iter().position(|grid| is_unique || grid.parent() == recording.parent());
            match beside.or_else(|| grids.iter().position(|grid| folder_name(grid) == folder_name(&recording))) {
                Some(index) => self.entries.push(Entry { recording, textgrid: grids.remove(index) }),
                None if has_grids => self.leave_out(recording, "it has no TextGrid of its own beside it"),
                None => self.leave_out(recording, "there is no TextGrid of the same name"),
            }
        }
        grids.into_iter().for_each(|grid| self.leave_out(grid, "it has no WAV or FLAC recording of the same name"));
    }

    fn leave_out(&mut self, path: PathBuf, cause: &str) {
        self.left_out.push((path, cause.to_owned()));
    }
}

fn lower(name: Option<&OsStr>) -> String {
    name.unwrap_or_default().to_string_lossy().to_lowercase()
}
