<?xml version="1.0" encoding="UTF-8"?>
<!--
  Slow chords in just intonation, for four voices and celesta.

  The scale has ten ratios to the octave, so a degree's last digit names the note and its first the octave:
  10 is C3, 16 the G above it, and 20 middle C. Every chord is pure. The first two phrases use the primes 3
  and 5, and the third brings in 7, with its narrow minor thirds. Each singer has a list of 21 degrees.
  The celesta listens to the upper three singers, and plays their notes an octave higher.

  Change first: replace the ratios with cents="200 300 400 500 500 700 900 1000 1100 1200", and hear the same
  chords beat in equal temperament.
-->
<score version="1" title="Still Water" seed="1">
  <tempo>
    <segment to="bar 17" origin="60"/>
    <segment to="bar 22" goal="48"/>
  </tempo>
  <marker text="Fifths and thirds"/>
  <marker at="bar 9" text="Sevenths"/>
  <marker at="bar 17" text="Home"/>
  <dynamics>
    <segment to="bar 8" origin="pp" goal="mp"/>
    <segment from="bar 9" to="bar 15" origin="p" goal="f"/>
    <segment from="bar 16" to="bar 21" goal="pp"/>
  </dynamics>

  <!-- Degrees 1 to 10 are D, Eb, E, a low F, F, G, A, Bb, B and C. -->
  <scale name="pure" root="C2" ratios="9/8 7/6 5/4 21/16 4/3 3/2 5/3 7/4 15/8 2"/>

  <choir name="Voices">
    <!-- Each phrase of four bars swells and falls. -->
    <control name="expression" loop="true">
      <segment to="5/2" origin="85" goal="127" curve="spline"/>
      <segment to="4" goal="85" curve="spline"/>
    </control>
    <voice name="Soprano" instrument="soprano">
      <generate name="hymn" length="22 bars" scale="@pure">
        <degree><cycle values="26 26 27 26  30 29 27 26  30 31 32 32  33 35 36 31  30 26 25 25  23"/></degree>
        <!-- Four chords and a breath, five times, and then the last chord. -->
        <duration><segment to="bar 21" origin="1"/><segment to="bar 23" origin="2"/></duration>
        <marks><cycle values="none none none breath"/></marks>
      </generate>
    </voice>
    <voice name="Alto" instrument="alto">
      <generate like="@hymn"><degree><cycle values="20 23 25 23  23 23 20 19  22 21 26 27  26 27 28 24  23 23 20 22  20"/></degree></generate>
    </voice>
    <voice name="Tenor" instrument="tenor">
      <generate like="@hymn"><degree><cycle values="16 16 17 16  17 16 15 11  16 18 18 20  18 20 23 19  20 18 17 17  16"/></degree></generate>
    </voice>
    <voice name="Bass" instrument="bass voice">
      <generate like="@hymn"><degree><cycle values="10 10 10 10   7  3  5  6  10  6 10  5  10 15 10 16  10 10 10  5  10"/></degree></generate>
    </voice>
  </choir>

  <voice name="Celesta" instrument="celesta" clef="treble">
    <source name="s"><follow voice="Soprano"/></source>
    <source name="a"><follow voice="Alto"/></source>
    <source name="t"><follow voice="Tenor"/></source>
    <contour name="ripples">
      <segment from="bar 3" to="bar 15" origin="0.2" goal="1"/>
      <segment from="bar 16" to="bar 21" goal="0.2"/>
    </contour>
    <generate at="bar 3" length="18 bars" duration="1/8" gate="2" strike="@ripples" scale="@pure">
      <pitch><sum><series values="@s @a @t"/><constant value="12"/></sum></pitch>
    </generate>
    <generate count="8" scale="@pure">
      <duration><cycle values="1/8 1/8 1/8 1/8 1/8 1/8 1/4 1"/></duration>
      <degree><cycle values="20 26 30 33 36 38 41 40"/></degree>
    </generate>
  </voice>
</score>
