"""Measure how well speech recognisers understand Locution. Run it through tools/listen.

  words FILE    word errors, with a sentence on each line
  sung FILE     the same, with each syllable on a legato note; --keys and --note-s give the tune
  rhymes FILE   words chosen rightly from their line of rhymes (the Modified Rhyme Test)
  syllables     vowels and consonants chosen rightly in Imaizumi and Kiritani's 36 syllables

For `words` and `sung`, FILE may be a folder of recordings, each with its words in a .txt file. Those are then played
as lines of a script. Only `sung` tells locution their words.

Any further options, such as --model, --preset or --set rate=2, are passed to locution.
"""

import argparse
import itertools
import re
import subprocess
import tempfile
from pathlib import Path

import corpus
import jiwer
import mido
import soundfile
from num2words import num2words
from recognisers import Moonshine, Whisper, prepare

TUNE_KEYS = (48, 50, 52, 55, 52, 50)
NOTE_S = 0.35
LEAD_IN_S = 0.3
TICKS_PER_SECOND = 1000
VOWEL_SPELLINGS = {"AA": "ah", "IY": "ee", "UW": "oo"}
CONSONANTS = "BDGR"


class Locution:
    def __init__(self, program: Path, options: list[str], folder: Path) -> None:
        self.program, self.options, self.folder = program.resolve(), options, folder

    def run(self, *arguments: str | Path, text: str) -> str:
        # `phonemes` knows no models or parameters.
        command = [self.program, *arguments, *([] if arguments == ("phonemes",) else self.options)]
        done = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=False)
        if done.returncode:
            raise SystemExit(done.returncode)
        return done.stdout

    def say(self, lines: list[str]) -> list[Path]:
        self.run("say", "--each-line", "-o", self.folder, text="\n".join(lines))
        paths = sorted(self.folder.glob("*.wav"), key=lambda path: int(path.stem))
        if len(paths) != len(lines):
            raise SystemExit(f"only {len(paths)} of the {len(lines)} lines were spoken; remove comments and headings")
        return paths

    def play(self, recordings: list[Path]) -> list[Path]:
        paths = [self.folder / f"{number}.wav" for number in range(len(recordings))]
        for recording, path in zip(recordings, paths, strict=True):
            self.run("say", "--recording", f"take={recording}", "-o", path, text="@recording=take")
        return paths

    def sing(self, lines: list[str], recordings: list[Path], keys: list[int], note_s: float) -> list[Path]:
        """With no recordings, the model sings."""
        paths = [self.folder / f"{number}.wav" for number in range(len(lines))]
        for line, path, recording in itertools.zip_longest(lines, paths, recordings):
            syllables = len(re.findall("[012]", self.run("phonemes", text=line)))
            write_tune(syllables, keys, note_s, self.folder / "tune.mid")
            option, setting = (["--recording", f"take={recording}"], "@recording=take ") if recording else ([], "")
            self.run("sing", "--midi", self.folder / "tune.mid", *option, "-o", path, text=setting + line)
        return paths


def write_tune(notes: int, keys: list[int], note_s: float, path: Path) -> None:
    song = mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_SECOND // 2)  # MIDI's default is two beats a second.
    track, wait_s = song.add_track(), LEAD_IN_S
    for key in itertools.islice(itertools.cycle(keys), notes):
        track.append(mido.Message("note_on", note=key, velocity=100, time=round(wait_s * TICKS_PER_SECOND)))
        track.append(mido.Message("note_off", note=key, time=round(note_s * TICKS_PER_SECOND)))
        wait_s = 0
    song.save(path)


def words_of(text: str) -> list[str]:
    """Lower case, with no punctuation, and with numbers spelled out."""

    def spell(number: re.Match[str]) -> str:
        return f" {num2words(int(number[1]), to='ordinal' if number[2] else 'cardinal')} "

    plain = re.sub(r"(\d{1,9})(st\b|nd\b|rd\b|th\b)?", spell, text.lower().replace("'", "").replace("’", ""))
    return re.findall("[a-z]+", plain)


def word_errors(recogniser: Moonshine | Whisper, lines: list[str], paths: list[Path], verbose: bool) -> float:
    """In percent. A sentence counts no more errors than it has words, because a recogniser can get stuck."""
    errors = words = 0
    for line, path in zip(lines, paths, strict=True):
        said, heard = words_of(line), words_of(recogniser.transcribe(prepare(path)))
        edits = jiwer.process_words(" ".join(said), " ".join(heard))
        errors += min(edits.substitutions + edits.deletions + edits.insertions, len(said))
        words += len(said)
        if verbose and heard != said:
            print("said ", *said, "\nheard", *heard)
    return 100 * errors / words


def rhymes_right(recogniser: Moonshine, lines: list[str], locution: Locution, verbose: bool) -> float:
    trials = [(word, line.split()) for line in lines for word in line.split()]
    right = 0
    for (word, choices), path in zip(trials, locution.say([word for word, _ in trials]), strict=True):
        heard = recogniser.choose(prepare(path), choices)
        right += heard == word
        if verbose and heard != word:
            print("said", word, " heard", heard)
    return 100 * right / len(trials)


def syllables_right(recogniser: Moonshine, locution: Locution) -> str:
    """Each sound is chosen among the spellings that differ only in it."""

    def spelled(*sounds: str) -> str:
        before, consonant, after = sounds
        return f"{VOWEL_SPELLINGS[before]} {consonant.lower()}{VOWEL_SPELLINGS[after]}"

    trials = list(itertools.product(VOWEL_SPELLINGS, CONSONANTS, VOWEL_SPELLINGS))
    paths = locution.say([f"{{{before}2 {consonant} {after}1}}" for before, consonant, after in trials])
    right = [0, 0, 0]
    for sounds, path in zip(trials, paths, strict=True):
        for place, rivals in enumerate((VOWEL_SPELLINGS, CONSONANTS, VOWEL_SPELLINGS)):
            choices = [spelled(*sounds[:place], rival, *sounds[place + 1 :]) for rival in rivals]
            right[place] += recogniser.choose(prepare(path), choices) == spelled(*sounds)
    return f"vowels {(right[0] + right[2]) / (2 * len(trials)):.0%} right, consonants {right[1] / len(trials):.0%}"


def main() -> None:
    parser = argparse.ArgumentParser("tools/listen", description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("test", choices=["words", "sung", "rhymes", "syllables"])
    parser.add_argument("file", type=Path, nargs="?", help="UTF-8 text, or a folder of recordings")
    parser.add_argument("-v", "--verbose", action="store_true", help="print each mistake")
    parser.add_argument("--keys", type=int, nargs="+", default=TUNE_KEYS, help="the keys that `sung` cycles through")
    parser.add_argument("--note-s", type=float, default=NOTE_S, help="the length of each note")
    parser.add_argument("--home", action="store_true", help="first make recordings quiet and noisy, as at home")
    parser.add_argument("--originals", action="store_true", help="score the recordings themselves")
    parser.add_argument("--locution", type=Path, default=Path(__file__).parent.parent / "target/release/locution")
    parser.add_argument("--weights", type=Path, required=True, help=argparse.SUPPRESS)
    arguments, options = parser.parse_known_args()
    if not arguments.locution.is_file():
        parser.error(f"{arguments.locution} is missing; run `cargo build --release`")
    if arguments.test == "syllables":
        with tempfile.TemporaryDirectory() as folder:
            print(syllables_right(Moonshine(arguments.weights), Locution(arguments.locution, options, Path(folder))))
        return
    if not arguments.file:
        parser.error(f"{arguments.test} needs a FILE")
    try:
        takes = corpus.in_folder(arguments.file) if arguments.file.is_dir() else []
        recordings, lines = [path for path, _ in takes], [line for _, line in takes]
        lines = lines or [line for line in arguments.file.read_text("utf-8-sig").splitlines() if words_of(line)]
    except (OSError, UnicodeError) as cause:
        parser.error(f"cannot read {arguments.file}: {cause}")
    if not lines:
        parser.error(f"{arguments.file} has no words")
    if (arguments.home or arguments.originals) and not recordings:
        parser.error("--home and --originals need a folder of recordings")

    with tempfile.TemporaryDirectory() as folder:
        locution = Locution(arguments.locution, options, Path(folder))
        moonshine = Moonshine(arguments.weights)
        if arguments.test == "rhymes":
            print(f"rhymes: {rhymes_right(moonshine, lines, locution, arguments.verbose):.1f}% right")
            return
        if arguments.home:
            recordings = [corpus.made_at_home(path, number, Path(folder)) for number, path in enumerate(recordings)]
        if arguments.originals:
            paths = recordings
        elif arguments.test == "sung":
            paths = locution.sing(lines, recordings, arguments.keys, arguments.note_s)
        else:
            paths = locution.play(recordings) if recordings else locution.say(lines)
        first = word_errors(moonshine, lines, paths, arguments.verbose)
        second = word_errors(Whisper(arguments.weights), lines, paths, arguments.verbose)
        print(f"word errors: Moonshine {first:.1f}%, Whisper {second:.1f}%, mean {(first + second) / 2:.1f}%")
        print(f"audio: {sum(soundfile.info(path).duration for path in paths):.0f} s")


if __name__ == "__main__":
    main()
