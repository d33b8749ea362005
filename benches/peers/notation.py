"""What benches/specs/notation.xml asks for, in music21.

usage: notation.py OUT.musicxml
"""

import random
import sys
from fractions import Fraction

from music21.meter import TimeSignature
from music21.note import Note
from music21.stream import Part, Score

NOTES_A_VOICE = 2500
# Semitones above a C, and lengths in quarter notes, each with its weight.
STEPS = {0: 5, 2: 1, 4: 3, 5: 2, 7: 4, 9: 2, 11: 1, 12: 3}
LENGTHS = {Fraction(1, 4): 4, Fraction(1, 2): 3, Fraction(1, 3): 2, Fraction(1): 1}


def voice(lowest: int, dice: random.Random) -> Part:
    steps = dice.choices(list(STEPS), list(STEPS.values()), k=NOTES_A_VOICE)
    lengths = dice.choices(list(LENGTHS), list(LENGTHS.values()), k=NOTES_A_VOICE)
    notes = [Note(lowest + step, quarterLength=length) for step, length in zip(steps, lengths)]
    for place, note in enumerate(notes):
        note.volume.velocity = 40 + 70 * place // NOTES_A_VOICE
    part = Part()
    part.append([TimeSignature("4/4"), *notes])
    return part


def main() -> None:
    dice, score = random.Random(1), Score()
    for lowest in (36, 48, 60, 72):
        score.insert(0, voice(lowest, dice))
    score.write("musicxml", fp=sys.argv[1])


if __name__ == "__main__":
    main()
