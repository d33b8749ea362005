"""Random specs of version 1 that are nearly always valid, and that nest deeply."""

import random

PITCHES = [
    '<choice values="C4 E4 G4 rest [C4 Eb4] A4"/>',
    '<uniform min="C3" max="C6"><brownian/></uniform>',
    '<integers min="55" max="79"/>',
    '<series values="60 62 63 65 67 70"/>',
    '<cycle values="D4 F#4 A4 @wave"/>',
    '<normal mean="@arch" deviation="3" min="40" max="90"/>',
    '<markov learn="@p0"/>',
]
DURATIONS = [
    '<choice values="1/8 1/4 [1/12 1/12 1/12] 3/16"/>',
    '<cycle values="1/4 1/8 1/8 1/5"/>',
    '<exponential mean="1/6"/>',
    '<uniform min="0" max="1/3"/>',
    '<constant value="1/64"/>',
]
RULES = ['leap max="7"', 'fresh last="2"', 'range min="C3" max="C6"', 'leap max="2" weight="1"', 'end pitch="C4 G4 D4" weight="3"']
PAIR_RULES = ['intervals allow="0 3 4 5 7 8 9" weight="2"', 'no-parallels weight="1"', 'above weight="1"', "no-direct"]
DEFINITIONS = """
<contour name="arch"><segment to="bar 3" origin="55" goal="75"/><segment to="6" goal="60" curve="spline"/></contour>
<contour name="wave" loop="true"><segment to="3/4" origin="60" goal="72"/></contour>
<contour name="swell" time="local"><segment to="1 bar" origin="pp" goal="f"/></contour>
<contour name="busy"><segment to="2" origin="0" goal="12"/><segment to="5" goal="3"/></contour>
<source name="steps"><choice values="0 2 -3 5"/></source>
<source name="turns"><cycle values="0 1/8 1/3"/></source>
<source name="loud"><integers min="30" max="120"/></source>
"""


class Inventor(random.Random):
    def maybe(self, chance: float, *texts: str) -> str:
        return self.choice(texts) if self.random() < chance else ""

    def attributes(self, chance: float, **options: str) -> str:
        """Some of these attributes, each with one of its values, which `|` parts."""
        each = ([f' {name.replace("_", "-")}="{value}"' for value in values.split("|")] for name, values in options.items())
        return "".join(self.maybe(chance, *texts) for texts in each)

    def generator(self, others: list[str]) -> str:
        end = self.choice(['count="5"', 'count="40"', 'count="300"', 'length="2 bars"', 'length="7/8"', 'length="5" count="9"'])
        own = self.attributes(0.2, scale="C major|D dorian", grid="1/16|1/4", strike="0.7", sustain="1/2|1/16", rests="skip")
        own += self.attributes(0.12, chord="2", velocity="@swell|@loud|@arch|ff", gate="1/2", density="@busy|5", glide="2")
        rules = [f"<{rule}/>" for rule in RULES if self.random() < 0.3]
        rules += [f'<{rule} with="{self.choice(others)}"/>' for rule in PAIR_RULES if others and self.random() < 0.4]
        ruled = self.maybe(0.25 if "300" not in end else 0, f"<rules>{''.join(rules)}</rules>")
        parameters = f"<pitch>{self.choice(PITCHES)}</pitch><duration>{self.choice(DURATIONS)}</duration>"
        return f"generate {end}{own}>{parameters}{ruled}</generate"

    def play(self, phrases: int) -> str:
        changes = self.attributes(0.25, rotate="1/8|@turns", reverse="true", invert="E4", stretch="3/2|1/2", repeat="3")
        changes += self.maybe(0.5, ' transpose="@steps"', ' transpose="7"', ' degrees="@steps" scale="C major"')
        return f'play phrase="@p{self.randrange(phrases)}"{changes}{self.attributes(0.2, length="3|1 bar")}/'

    def music(self, depth: int, phrases: int, others: list[str]) -> str:
        kind = self.randrange(8 if depth < 3 else 6)
        held = "".join(self.music(depth + 1, phrases, others) for _ in range(self.randint(1, 3) if kind > 5 else 0))
        element = [
            f'note pitch="[C4 G4]"{self.attributes(0.4, duration="1/3|1 bar", velocity="p|@swell|@loud", slur="true")}/',
            f'rest duration="{self.choice(["1/8", "2/7", "1 bar"])}"/',
            f'notes pitches="C4 rest E4 [G4 B4] @wave" durations="1/8 1/6"{self.attributes(0.3, slur="within", velocities="f p")}/',
            self.generator(others),
            self.generator(others),
            self.play(phrases),
            f'repeat times="{self.randint(0, 3)}">{held}</repeat',
            f"together >{held}</together",
        ][kind]
        placed = self.attributes(0.12, at="0|1/2|bar 3|9", instrument="flute|harp")
        if kind == 5 and " at=" not in placed:
            placed += self.attributes(0.1, end="200")
        return f"<{element.replace(' ', placed + ' ', 1)}>"

    def tempo(self) -> str:
        curve = '<tempo><segment to="bar 4" origin="70" goal="140"/></tempo>'
        return self.maybe(0.3, '<tempo bpm="90"/>', '<tempo bpm="144" beat="3/8"/>', curve)

    def shared(self) -> str:
        dynamics = self.maybe(0.4, *(f'<dynamics value="{it}"/>' for it in ("@arch", "@loud", "p", "@swell")))
        return dynamics + self.maybe(0.2, *(f'<control name="pan" value="{it}"/>' for it in ("@wave", "@loud", "20")))

    def voice(self, name: str, others: list[str]) -> str:
        own = self.attributes(0.2, at="1/4|bar 2", swing="2/3", instrument="oboe")
        music = "".join(self.music(0, 3, others) for _ in range(self.randint(1, 4)))
        return f'<voice name="{name}"{own}>{self.tempo()}{self.shared()}{music}</voice>\n'


def random_spec(seed: int) -> str:
    dice = Inventor(seed)
    meters = dice.maybe(0.5, '<meter signature="3/4" pickup="1/4"/>', '<meter signature="7/8" at="bar 2"/>')
    phrases = '<phrase name="p0"><notes pitches="C4 D4 [E4 G4] D4 F4 C4" durations="1/8 1/4"/></phrase>\n'
    for index in (1, 2):
        phrases += f'<phrase name="p{index}">{dice.music(2, index, [])}{dice.music(2, index, [])}</phrase>\n'
    names = ["A", "B", "C"][: dice.randint(1, 3)]
    voices = [dice.voice(name, names[:index]) for index, name in enumerate(names)]
    dice.shuffle(voices)
    head = f'<score seed="{seed}"{dice.attributes(0.4, length="4|10 bars|17/3")}>{dice.tempo()}{meters}{dice.shared()}'
    return f"{head}{DEFINITIONS}{phrases}{''.join(voices)}</score>\n"
