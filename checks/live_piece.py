"""The piece that the checks of live playing use, and the messages of its MIDI file."""

import subprocess
from pathlib import Path

PIECE = """<score length="2 bars">
  <tempo><segment to="2" origin="120" goal="200"/></tempo>
  <voice name="Glass" instrument="vibraphone">
    <control name="pan" value="30"/>
    <notes pitches="[C5 E5-14c G5+2c] D5 [Bb4-31c F5] C5" durations="1/2"/>
  </voice>
  <voice name="Cello" instrument="cello">
    <control name="pan" value="30"/>
    <note pitch="C3" duration="1/2" marks="trill"/>
    <note pitch="G2" duration="1/2" glide="0.5"/>
    <note pitch="C3" duration="1" instrument="pizzicato-strings"/>
  </voice>
  <voice name="Kit" instrument="drums"><generate pitch="hat" duration="1/8"/></voice>
</score>"""

STATUS = {"Note_off_c": 0x80, "Note_on_c": 0x90, "Control_c": 0xB0, "Program_c": 0xC0, "Pitch_bend_c": 0xE0}


def channel_messages(ordinate: str, spec: Path, *flags: str) -> list[bytes]:
    """Those of the spec's MIDI file, as midicsv reads them: by tick, and then by track."""
    midi = spec.with_suffix(".mid")
    subprocess.run([ordinate, "render", str(spec), "-o", str(midi), *flags], check=True, capture_output=True)
    rows = [line.split(", ") for line in subprocess.check_output(["midicsv", str(midi)], text=True).splitlines()]
    messages = []
    for _, _, kind, *fields in sorted(rows, key=lambda row: int(row[1])):
        if kind in STATUS:
            channel, *data = map(int, fields)
            if kind == "Pitch_bend_c":
                data = [data[0] & 127, data[0] >> 7]
            messages.append(bytes([STATUS[kind] | channel, *data]))
    return messages
