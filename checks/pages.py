"""What the checks of pages share: running programs, rendering, and comparing notes."""

import json
import os
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

SCRATCH = Path(os.environ["SCRATCH"])
# Engravers round each note of a tuplet to their ticks, of which LilyPond has 384 to a quarter.
TOLERANCE = Fraction(1, 384)

Strike = tuple[int, Fraction]
"""A key and its onset."""


class Fault(Exception):
    """What a check found wrong."""


@dataclass
class Voice:
    """A voice of a rendered piece."""

    name: str
    strikes: list[Strike]
    fresh: list[Strike]
    """Those whose key is not still held. A program may leave out the others."""
    is_quantised: bool
    graced: list[Fraction]
    """The onsets that have grace notes before them."""
    is_tempered: bool = True
    """Whether every pitch is near its key."""


def run(*command: str | Path) -> str:
    """All that a command prints. It must succeed."""
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(SCRATCH)}
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    if done.returncode:
        raise Fault(f"{command[0]} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout + done.stderr


def render(spec: Path, *outputs: Path) -> list[Voice]:
    """Writes `outputs`, and returns the voices."""
    notes = SCRATCH / "notes.json"
    flags = [f"--output={output}" for output in (notes, *outputs)]
    warnings = run(os.environ["ORDINATE"], "render", spec, *flags)
    quantised = re.findall(r"voice `(.*?)`: .*notation is quantised", warnings)
    voices = []
    for own in json.loads(notes.read_text(encoding="utf-8"))["voices"]:
        voice = Voice(own["name"], [], [], own["name"] in quantised, [])
        held_until: dict[int, Fraction] = defaultdict(Fraction)
        for note in own["notes"]:
            key, onset = round(note["pitch"]), Fraction(note["onset"])
            voice.strikes.append((key, onset))
            if held_until[key] <= onset:
                voice.fresh.append((key, onset))
            held_until[key] = max(held_until[key], onset + Fraction(note["duration"]))
            voice.graced += [onset] if "grace" in note else []
            voice.is_tempered &= abs(note["pitch"] - key) <= 0.2
        voices.append(voice)
    return voices


def tracks(midi: Path) -> list[tuple[str, list[Strike]]]:
    """The name and the notes of each track."""
    table = midi.with_suffix(".csv")
    run("midicsv", midi, table)
    found: list[tuple[str, list[Strike]]] = []
    whole = 1
    for line in table.read_text(encoding="latin-1").splitlines():
        _, tick, kind, *values = line.split(", ")
        if kind == "Header":
            whole = 4 * int(values[2])
        elif kind == "Start_track":
            found.append(("", []))
        elif kind == "Title_t":
            found[-1] = (values[0], found[-1][1])
        elif kind == "Note_on_c" and values[2] != "0":
            found[-1][1].append((int(values[1]), Fraction(int(tick), whole)))
    return found


def compare(voice: Voice, heard: list[Strike]) -> None:
    """Refuses notes that `heard` lacks, and those that it adds unless they may be grace notes."""
    sides = [("lacks", voice.fresh, heard), ("adds", heard, voice.strikes)]
    for verb, these, those in sides[: 1 if voice.graced else 2]:
        slots = {(key, onset // TOLERANCE) for key, onset in those}
        for key, onset in these:
            if not any((key, onset // TOLERANCE + step) in slots for step in (-1, 0, 1)):
                raise Fault(f"{voice.name}: the playback {verb} key {key} at {onset}")


def specs() -> list[Path]:
    """The specs that the command line names, or else the gallery and a piece with every sign."""
    usual = [*sorted(Path("scores").glob("*.xml")), Path("checks/signs.xml")]
    return [Path(name) for name in sys.argv[1:]] or usual


def each(paths: Iterable[Path], check: Callable[[Path], str]) -> int:
    """Prints what `check` says of each path, and returns the number of faults."""
    faults = 0
    for path in paths:
        try:
            print(f"{path}: {check(path)}", flush=True)
        except Fault as fault:
            print(f"{path}: {fault}", flush=True)
            faults += 1
    return faults
