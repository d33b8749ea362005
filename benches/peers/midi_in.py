"""Prints how long symusic takes to read a MIDI file, without the time that Python takes to start.

usage: midi_in.py IN.mid
"""

import statistics
import sys
import timeit

from symusic import Score

if __name__ == "__main__":
    seconds = timeit.repeat(lambda: Score(sys.argv[1]), number=1, repeat=11)
    print(f"| symusic, the reading alone | {statistics.median(seconds) * 1000:.0f} ms | | | |")
