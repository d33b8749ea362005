<?xml version="1.0" encoding="UTF-8"?>
<!--
  A phase piece: exact drift and return.

  Two marimbas repeat one figure of seven notes. The second has a looping tempo: it keeps step for two
  bars, then plays 15 notes to the other's 14, and so locks in again one note ahead. After seven slips it
  has gained a whole figure, and the two are in unison, exactly. A bass note gives each new pattern its own
  harmony, and a vibraphone picks out notes of the figure by chance.

  Change first: the pitches of `figure`, keeping to seven. For a slower slip, of 29 notes to 28, end the
  first tempo segment at 14/8 and make the second 290.
-->
<score version="1" title="Seven Slips" seed="1" length="24 bars">
  <meter signature="7+7/8"/>
  <key name="Eb major"/>
  <tempo bpm="280" beat="1/8"/>
  <marker text="Unison"/>
  <marker at="bar 4" text="One ahead"/>
  <marker at="bar 10" text="Three ahead"/>
  <marker at="bar 16" text="Five ahead"/>
  <marker at="bar 22" text="Unison again"/>
  <dynamics>
    <segment to="bar 4" origin="p"/>
    <segment to="bar 17" goal="f"/>
    <segment from="bar 20" to="bar 24" goal="p"/>
  </dynamics>

  <phrase name="figure">
    <note pitch="G4" duration="1/8" articulation="accent"/>
    <notes pitches="D5 Bb4 F5 C5 Eb5 Bb4" durations="1/8"/>
  </phrase>

  <voice name="Vibraphone" instrument="vibraphone">
    <contour name="glints">
      <segment from="bar 7" to="bar 17" origin="0.15" goal="0.9"/>
      <segment to="bar 22" goal="0.1"/>
    </contour>
    <generate at="bar 7" length="15 bars" strike="@glints">
      <duration><cycle values="1/4 1/4 3/8"/></duration>
      <pitch><markov learn="@figure"/></pitch>
    </generate>
    <note at="bar 24" pitch="[Bb4 F5 G5 D6]" duration="7/4"/>
  </voice>

  <choir name="Marimbas">
    <voice name="Steady" instrument="marimba" clef="treble">
      <control name="pan" value="20"/>
      <play phrase="@figure" repeat="46"/>
      <note pitch="[G4 Eb5]" duration="7/4"/>
    </voice>
    <voice name="Slipping" instrument="marimba" clef="treble">
      <control name="pan" value="108"/>
      <!-- These times are on the voice's own clock: 28 notes in step, then 15 a little faster. -->
      <tempo beat="1/8" loop="true">
        <segment to="28/8" origin="280"/>
        <segment to="43/8" origin="300"/>
      </tempo>
      <rest duration="7/4"/>
      <play phrase="@figure" repeat="45"/>
      <note pitch="[Eb4 Bb4]" duration="15/8"/>
    </voice>
  </choir>

  <voice name="Bass" instrument="double bass">
    <generate at="bar 4" length="18 bars" duration="7/4">
      <!-- Each note is bowed twice, and stops for the slip. -->
      <strike><cycle values="1 1 0"/></strike>
      <pitch><group size="3"><cycle values="Eb2 C2 Ab1 F2 Ab2 Bb1"/></group></pitch>
    </generate>
    <notes pitches="Eb2 Eb2 Eb2" durations="7/4"/>
  </voice>
</score>
