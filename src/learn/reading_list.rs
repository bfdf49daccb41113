//! Sentences to read aloud, from whose recordings a voice can be learned.

use std::path::Path;
use std::{fs, io};

use crate::output_file::OutputFile;

pub const SENTENCES: &str = include_str!("../../data/reading_list.txt");
const GUIDE_NAME: &str = "Read me.txt";
const GUIDE: &str = "\
Read each sentence aloud in your everyday voice, in a quiet room, at one distance from the microphone.
Save it in this folder as WAV or FLAC, under its number: 001.wav beside 001.txt, and so on.
Half of them are enough to start with. If you say other words, change the sentence's file to match.

Then choose Voice > Learn your voice in the plugin, or run: locution learn THIS_FOLDER -o mine.rules

Learn a voice only with its owner's consent.
";

/// Writes each sentence to a numbered file, and all of them to a page to read from. Files that are there already
/// stay as they are, since the user may have corrected them.
pub fn write(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let numbered = || (1..).map(|number| format!("{number:03}")).zip(SENTENCES.lines());
    let page: String = numbered().map(|(number, sentence)| format!("{number}  {sentence}\n")).collect();
    let sentences = numbered().map(|(number, sentence)| (format!("{number}.txt"), format!("{sentence}\n")));
    for (name, text) in sentences.chain([(GUIDE_NAME.to_owned(), format!("{GUIDE}\n{page}"))]) {
        let path = folder.join(name);
        if path.symlink_metadata().is_err() {
            OutputFile::write(&path, text.as_bytes())?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::compile::{Compiler, reading};
    use crate::phoneme::{Phoneme, Word};
    use crate::program::{Pace, Takes};

    #[test]
    fn the_list_has_every_phoneme_often_and_its_first_half_has_each_several_times() {
        let phonemes = |reading: reading::Reading| {
            assert_eq!(reading.diagnostics, []);
            reading.utterance.words.iter().flat_map(Word::phones).map(|phone| phone.phoneme).collect()
        };
        let lines: Vec<Vec<Phoneme>> = reading::read(SENTENCES, &Default::default()).map(phonemes).collect();
        for phoneme in &Phoneme::ALL[..Phoneme::DX.index()] {
            let count = |lines: &[Vec<Phoneme>]| lines.iter().flatten().filter(|&it| it == phoneme).count();
            assert!(count(&lines) >= 15 && count(&lines[..lines.len() / 2]) >= 6, "{phoneme}");
        }
        let diphones: BTreeSet<_> = lines.iter().flat_map(|line| line.array_windows::<2>()).collect();
        assert!(diphones.len() >= 700, "{}", diphones.len());
    }

    #[test]
    fn the_list_takes_about_five_minutes_with_a_breath_after_each_sentence() {
        let compiler = Compiler::new();
        let lines = compiler.lines(SENTENCES, Takes::ForRate(1.0)).filter_map(|(line, _)| line);
        let minutes = lines.map(|line| line.phrase.duration_ms(Pace::Spoken(1.0)) + 500.0).sum::<f32>() / 60_000.0;
        assert!((4.5..5.5).contains(&minutes), "{minutes}");
    }

    #[test]
    fn writing_it_again_keeps_a_corrected_sentence() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("002.txt"), "Mine.").unwrap();
        write(folder.path()).unwrap();
        let text = |name| fs::read_to_string(folder.path().join(name)).unwrap();
        assert_eq!((text("001.txt").trim(), &*text("002.txt")), (SENTENCES.lines().next().unwrap(), "Mine."));
        assert!(text(GUIDE_NAME).ends_with(&format!("080  {}", text("080.txt"))));
    }
}
