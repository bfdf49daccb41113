"""Write a second of band-limited sawtooths, as a carrier for the talk box. Whole hertz make it loop without a click."""

import argparse
import array
import math
import wave

RATE = 48000
HIGHEST_HZ = 16000
PEAK = 8000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output")
    parser.add_argument("hertz", type=int, nargs="+")
    arguments = parser.parse_args()
    sines = [math.sin(math.tau * index / RATE) for index in range(RATE)]
    partials = [(hz, pitch / hz) for pitch in arguments.hertz for hz in range(pitch, HIGHEST_HZ, pitch)]
    samples = [sum(level * sines[hz * index % RATE] for hz, level in partials) for index in range(RATE)]
    gain = PEAK / max(map(abs, samples))
    with wave.open(arguments.output, "wb") as file:
        file.setparams((1, 2, RATE, RATE, "NONE", ""))
        file.writeframes(array.array("h", (round(gain * sample) for sample in samples)).tobytes())


if __name__ == "__main__":
    main()
