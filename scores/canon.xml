<?xml version="1.0" encoding="UTF-8"?>
<!--
  A tempo canon for three winds, at speeds of 3 : 4 : 5.

  Each player has the same line, on a clock of their own. Its 15 bars take the bassoon 20 bars of the score,
  the clarinet 15 and the flute 12. So they enter after 0, 5 and 8 bars, the quicker gain on the slower, and
  all reach the top at the same instant, bar 21. Then each plays the line backward, and they draw apart.
  The line has five pitch classes, so it agrees with itself however the voices overlap.

  Change first: the seed, which writes a new middle for the line. For another speed, keep the meeting by
  setting the voice's `at` to 20 - 15 x 96 / bpm.
-->
<score version="1" title="Three Roads to One Gate" seed="1">
  <key name="D minor"/>
  <tempo bpm="96"/>
  <marker text="Setting out"/>
  <marker at="bar 15" text="Gaining"/>
  <marker at="bar 21" text="The gate"/>
  <marker at="bar 29" text="Parting"/>
  <dynamics>
    <segment to="bar 9" origin="mp"/>
    <segment to="bar 21" goal="ff"/>
    <segment from="bar 25" to="bar 38" origin="f" goal="p"/>
  </dynamics>

  <!-- The line reads these from its own start. -->
  <contour name="floor"><segment from="3" to="13" origin="0" goal="4"/></contour>
  <contour name="ceiling"><segment from="3" to="13" origin="4" goal="7"/></contour>
  <contour name="hurry"><segment from="3" to="13" origin="0.5" goal="8"/></contour>

  <phrase name="line">
    <!-- A head that is easy to know again, five breaths that climb, and a run to the top. -->
    <notes pitches="D4 A4 G4 F4 G4 C5 A4 rest" durations="1/2 3/4 1/4 1/4 1/4 1/4 1/2 1/4" articulation="tenuto"/>
    <repeat times="5">
      <generate length="7/4" scale="D minor-pentatonic">
        <duration><choice values="1/2 1/4 [1/8 1/8]" weights="2 3 @hurry"><balance/></choice></duration>
        <degree>
          <walk start="2" min="@floor" max="@ceiling"><choice values="-2 -1 1 2" weights="1 3 3 1"/></walk>
        </degree>
      </generate>
      <rest duration="1/4"/>
    </repeat>
    <notes pitches="D4 F4 G4 A4 F4 G4 A4 C5 G4 A4 C5 D5 A4 C5 D5 F5" durations="1/8" articulation="staccato"/>
  </phrase>

  <choir name="Winds">
    <voice name="Flute" instrument="flute" at="8">
      <tempo bpm="120"/>
      <control name="pan" value="32"/>
      <play phrase="@line" transpose="12"/>
      <!-- The chord lasts two bars of the score with its rest, on each clock. -->
      <notes pitches="A6 rest" durations="15/8 5/8" articulation="accent"/>
      <play phrase="@line" transpose="12" reverse="true"/>
      <note at="85/2" pitch="F#5" duration="5/2"/>
    </voice>
    <voice name="Clarinet" instrument="clarinet" at="5">
      <tempo bpm="96"/>
      <control name="pan" value="96"/>
      <play phrase="@line" transpose="-5"/>
      <notes pitches="D5 rest" durations="3/2 1/2" articulation="accent"/>
      <play phrase="@line" transpose="-5" reverse="true"/>
      <note at="37" pitch="A3" duration="2"/>
    </voice>
    <voice name="Bassoon" instrument="bassoon">
      <tempo bpm="72"/>
      <play phrase="@line" transpose="-24"/>
      <notes pitches="D3 rest" durations="9/8 3/8" articulation="accent"/>
      <play phrase="@line" transpose="-24" reverse="true"/>
      <note pitch="D2" duration="3/2"/>
    </voice>
  </choir>
</score>
