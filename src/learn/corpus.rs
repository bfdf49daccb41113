//! Finds the recordings in a folder, and the TextGrid or the transcript of each.

use std::collections::{BTreeMap, HashSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::text_file;

/// Files whose text is quoted in the learned rules, since most corpora ask for that.
const NOTICES: [&str; 3] = ["copying", "license", "licence"];
const MAX_NOTICE_BYTES: u64 = 64 << 10;
const RECORDINGS: [&str; 2] = ["flac", "wav"];
const OTHER_RECORDINGS: [&str; 7] = ["aif", "aiff", "m4a", "mp3", "ogg", "opus", "sph"];

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub recording: PathBuf,
    /// It has one of these, or both.
    pub textgrid: Option<PathBuf>,
    pub transcript: Option<PathBuf>,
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
    /// A TextGrid or a transcript has its recording's name. It lies beside it, or anywhere in the folder if the name is unique.
    pub fn find(folder: &Path) -> io::Result<Self> {
        let (mut corpus, mut files) = (Self::default(), Vec::new());
        corpus.walk(folder, &mut HashSet::new(), &mut files)?;
        corpus.notice = files
            .iter()
            .find(|file| file.parent() == Some(folder) && NOTICES.contains(&&*lower(file.file_stem())))
            .cloned();
        let mut by_name: BTreeMap<String, [Vec<PathBuf>; 3]> = BTreeMap::new();
        for file in files {
            let [recordings, grids, texts] = by_name.entry(lower(file.file_stem())).or_default();
            match lower(file.extension()).as_str() {
                "textgrid" => grids.push(file),
                "txt" => texts.push(file),
                kind if RECORDINGS.contains(&kind) => recordings.push(file),
                kind if OTHER_RECORDINGS.contains(&kind) => corpus.leave_out(file, "only WAV and FLAC can be read"),
                _ => {}
            }
        }
        by_name.into_values().for_each(|[recordings, grids, texts]| corpus.pair(recordings, grids, texts));
        corpus.entries.sort_by(|a, b| a.recording.cmp(&b.recording));
        corpus.left_out.sort();
        Ok(corpus)
    }

    /// Every file that may be read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let paired =
            self.entries.iter().flat_map(|it| [&it.recording].into_iter().chain(&it.textgrid).chain(&it.transcript));
        paired.chain(self.left_out.iter().map(|(path, _)| path)).chain(&self.notice).map(PathBuf::as_path)
    }

    /// The licence, to be quoted in the rules.
    pub fn quoted_notice(&self) -> Result<Option<String>, String> {
        let Some(path) = &self.notice else { return Ok(None) };
        let text = text_file::read(path, MAX_NOTICE_BYTES);
        let text = text.map_err(|cause| format!("cannot quote {}: {cause}", path.display()))?;
        Ok(Some(format!("The recordings came with this notice:\n\n{}", text.trim_end())))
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

    /// A text with no recording is passed over, since it may be a note, or a sentence that has not been read yet.
    fn pair(&mut self, recordings: Vec<PathBuf>, mut grids: Vec<PathBuf>, mut texts: Vec<PathBuf>) {
        let (is_alone, has_labels) = (recordings.len() == 1, !grids.is_empty() || !texts.is_empty());
        for recording in recordings {
            match [&mut grids, &mut texts].map(|files| take_own(files, &recording, is_alone)) {
                [None, None] if has_labels => {
                    self.leave_out(recording, "it has no TextGrid or .txt of its own beside it")
                }
                [None, None] => self.leave_out(recording, "there is no TextGrid or .txt transcript of the same name"),
                [textgrid, transcript] => self.entries.push(Entry { recording, textgrid, transcript }),
            }
        }
        grids.into_iter().for_each(|grid| self.leave_out(grid, "it has no WAV or FLAC recording of the same name"));
    }

    fn leave_out(&mut self, path: PathBuf, cause: &str) {
        self.left_out.push((path, cause.to_owned()));
    }
}

/// Of the files with a recording's name, the one that belongs to it. `is_alone` if no other recording has that name.
fn take_own(files: &mut Vec<PathBuf>, recording: &Path, is_alone: bool) -> Option<PathBuf> {
    // An aligner's output repeats the folders of its input, one for each speaker.
    let folder_name = |path: &Path| lower(path.parent().and_then(Path::file_name));
    let beside = files.iter().position(|file| is_alone && files.len() == 1 || file.parent() == recording.parent());
    let index = beside.or_else(|| files.iter().position(|file| folder_name(file) == folder_name(recording)))?;
    Some(files.remove(index))
}

fn lower(name: Option<&OsStr>) -> String {
    name.unwrap_or_default().to_string_lossy().to_lowercase()
}
