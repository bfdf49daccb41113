"""Predicts listeners' opinion of speech, from 1 to 5, with Distill-MOS (Stahl and Gamper 2025).

Prints the mean for each folder of WAV or FLAC files, with its standard error.
"""

import argparse
from pathlib import Path

import distillmos
import numpy as np
import soundfile
import soxr
import torch

RATE = 16_000
# Sound is what passes this share of the peak. It keeps so many seconds before and after, and gains so many more.
SOUND_SHARE = 0.02
KEPT_S = (0.05, 0.1)
MARGIN_S = 0.15
RMS = 0.05
NOISE_RMS = 1e-4


def prepare(path: Path) -> torch.Tensor:
    """Every file gets the same level, margins and faint noise, so that only the speech differs."""
    channels, rate = soundfile.read(path, always_2d=True)
    samples = soxr.resample(channels.mean(axis=1), rate, RATE, "VHQ")
    (sounding,) = np.nonzero(abs(samples) > SOUND_SHARE * abs(samples).max(initial=0))
    if sounding.size == 0:
        raise SystemExit(f"{path} holds no sound")
    before, after = (round(seconds * RATE) for seconds in KEPT_S)
    speech = samples[max(sounding[0] - before, 0) : sounding[-1] + after]
    padded = np.pad(RMS / speech.std() * speech, round(MARGIN_S * RATE))
    noisy = padded + NOISE_RMS * np.random.default_rng(0).standard_normal(padded.size)
    return torch.tensor(noisy, dtype=torch.float32).unsqueeze(0)


def main() -> None:
    parser = argparse.ArgumentParser("tools/opinion", description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+")
    folders = parser.parse_args().folders
    model = distillmos.ConvTransformerSQAModel().eval()
    for folder in folders:
        paths = sorted([*folder.glob("*.wav"), *folder.glob("*.flac")])
        if not paths:
            parser.error(f"{folder} is not a folder of WAV or FLAC files")
        with torch.no_grad():
            scores = np.array([float(model(prepare(path))) for path in paths])
        print(f"{folder}: {scores.mean():.2f} ± {scores.std() / len(paths) ** 0.5:.2f} on {len(paths)} files")


if __name__ == "__main__":
    main()
