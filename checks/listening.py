"""What the checks that measure sound share."""

import cmath
import math
import sys

RATE = 44100


def check(holds, claim):
    if not holds:
        sys.exit(f"not so: {claim}")
    print(f"ok: {claim}")


def between(samples, start, end):
    return samples[int(start * RATE) : int(end * RATE)]


def cents_from(pitch, samples):
    """The cents from `pitch` to the strongest frequency within 50 cents of it."""
    windowed = [sample * math.sin(math.pi * at / len(samples)) ** 2 for at, sample in enumerate(samples)]

    def strength(cents):
        turn = -2j * math.pi * 440 * 2 ** ((pitch + cents / 100 - 69) / 12) / RATE
        return abs(sum(sample * cmath.exp(turn * at) for at, sample in enumerate(windowed)))

    return max(range(-50, 51), key=strength)
