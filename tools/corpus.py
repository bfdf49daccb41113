"""Recordings of sentences, as they are or as they might be made at home.

`corpus.py FROM TO` copies a folder of them as if they had been made at home.
"""

import sys
from pathlib import Path

import numpy as np
import soundfile
import soxr

HOME_RATE_HZ = 44_100
HOME_LEVEL_DB = -45
SILENCES_S = (3, 2)
CHANNEL_GAINS = (1.0, 0.8)
# The hum, and the room's noise, each lie this far below the speech.
NOISE_DB = -20
MAINS_HZ = (50.05, 59.95)
HUM_HARMONICS = 9
PINK_CORNER_HZ = 40


def in_folder(folder: Path) -> list[tuple[Path, str]]:
    """Each WAV or FLAC file, and the words of the .txt file beside it."""
    paths = sorted(path for path in folder.iterdir() if path.suffix.lower() in (".wav", ".flac"))
    return [(path, " ".join(path.with_suffix(".txt").read_text("utf-8-sig").split())) for path in paths]


def made_at_home(source: Path, number: int, folder: Path) -> Path:
    """Quiet and in stereo, with silence at each end, mains hum and pink noise."""
    channels, rate_hz = soundfile.read(source, always_2d=True)
    speech = channels.mean(axis=1) / channels.mean(axis=1).std()
    speech = soxr.resample(np.pad(speech, [seconds * rate_hz for seconds in SILENCES_S]), rate_hz, HOME_RATE_HZ)
    phase = 2 * np.pi * MAINS_HZ[number % 2] * np.arange(len(speech)) / HOME_RATE_HZ
    hum = sum(np.sin(harmonic * (phase + 1)) / harmonic for harmonic in range(1, HUM_HARMONICS + 1))
    random = np.random.default_rng(number)
    noisy = [
        gain * speech + 10 ** (NOISE_DB / 20) * (hum / np.std(hum) + pink_noise(len(speech), random))
        for gain in CHANNEL_GAINS
    ]
    path = folder / f"home-{number}.wav"
    soundfile.write(path, np.stack(noisy, axis=1) * 10 ** (HOME_LEVEL_DB / 20), HOME_RATE_HZ, "PCM_16")
    return path


def pink_noise(length: int, random: np.random.Generator) -> np.ndarray:
    size = 1 << (length - 1).bit_length()
    frequencies_hz = np.maximum(np.fft.rfftfreq(size, 1 / HOME_RATE_HZ), PINK_CORNER_HZ)
    noise = np.fft.irfft(np.fft.rfft(random.normal(size=size)) / np.sqrt(frequencies_hz))[:length]
    return np.asarray(noise / noise.std())


def main() -> None:
    source, destination = map(Path, sys.argv[1:])
    destination.mkdir()
    for number, (path, words) in enumerate(in_folder(source)):
        made_at_home(path, number, destination).with_suffix(".txt").write_text(words, "utf-8")


if __name__ == "__main__":
    main()
