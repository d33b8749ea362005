<?xml version="1.0" encoding="UTF-8"?>
<!--
  A theme and three variations for violin and guitar.

  In the first, a Markov chain that has learned the theme muses on it over open fifths. In the second, a grammar
  divides each bar into beats and each beat into a figure, which is added to the root of the bar's chord.
  The third is the theme again, an octave up and in the major: it is written in degrees, so only its scale
  changes.

  Change first: the chain's `order`; at 1 it strays, and at 3 it quotes. Then add a figure to the grammar.
-->
<score version="1" title="Variations on a Lantern Song" seed="1">
  <meter signature="3/4"/>
  <key name="E minor"/>
  <key at="bar 25" name="E major"/>
  <tempo>
    <segment to="bar 9" origin="88"/>
    <segment to="bar 17" origin="76"/>
    <segment to="bar 25" origin="104"/>
    <segment to="bar 31" origin="92"/>
    <segment to="bar 36" goal="60"/>
  </tempo>
  <marker text="Theme"/>
  <marker at="bar 9" text="I. Musing"/>
  <marker at="bar 17" text="II. Running"/>
  <marker at="bar 25" text="III. In the major"/>
  <dynamics>
    <segment to="bar 9" origin="mp"/>
    <segment to="bar 17" origin="p"/>
    <segment to="bar 25" origin="mp" goal="f"/>
    <segment from="bar 31" to="bar 35" goal="p"/>
  </dynamics>

  <!-- The theme's harmony: the degree on which each bar's chord stands. -->
  <source name="root"><hold every="1 bar"><cycle values="0 2 3 4 5 3 4 0"/></hold></source>
  <phrase name="theme">
    <generate name="song" length="8 bars" scale="E4 minor">
      <degree><cycle values="0 1 2  4 3 2  3 2 0  1 -3  0 1 2  5 4 3  2 3 1  0"/></degree>
      <duration><cycle values="3/8 1/8 1/4  1/2 1/8 1/8  3/8 1/8 1/4  1/2 1/4  3/8 1/8 1/4  1/2 1/8 1/8  3/8 1/8 1/4  3/4"/></duration>
    </generate>
  </phrase>

  <voice name="Violin" instrument="violin">
    <play phrase="@theme"/>
    <generate length="7 bars">
      <pitch><markov learn="@theme" order="2" start="B4"/></pitch>
      <duration><choice values="[3/8 1/8 1/4] [1/8 1/8 1/8 1/8 1/4] [1/4 1/12 1/12 1/12 1/4] [1/2 1/8 1/8]"><frame size="4"/></choice></duration>
    </generate>
    <notes pitches="F#4 rest" durations="1/2 1/4"/>
    <generate length="8 bars" duration="1/16" scale="E4 minor">
      <slur><cycle values="true true true false"/></slur>
      <degree>
        <sum>
          <constant value="@root"/>
          <grammar axiom="bar bar bar bar bar bar bar last" depth="2" symbols="-1 0 1 2 3 4 5 6 7 9" values="-1 0 1 2 3 4 5 6 7 9">
            <rule symbol="bar" into="turn climb fall" weight="2"/>
            <rule symbol="bar" into="climb fall turn"/>
            <rule symbol="last" into="turn climb soar"/>
            <rule symbol="turn" into="0 -1 0 2"/>
            <rule symbol="turn" into="2 1 0 2"/>
            <rule symbol="climb" into="0 2 4 5"/>
            <rule symbol="climb" into="2 3 4 6"/>
            <rule symbol="fall" into="7 6 5 4"/>
            <rule symbol="fall" into="7 4 2 4"/>
            <rule symbol="soar" into="7 9 7 4"/>
          </grammar>
        </sum>
      </degree>
    </generate>
    <generate like="@song" scale="E5 major" articulation="tenuto"/>
    <notes pitches="E5 F#5 G#5 B5" durations="3/8 1/8 1/4 3/2"/>
  </voice>

  <voice name="Guitar" instrument="guitar">
    <generate name="waltz" length="8 bars" scale="E2 minor">
      <degree><sum><constant value="@root"/><cycle values="0 [4 7 9] [4 7 9]"/></sum></degree>
    </generate>
    <generate length="8 bars" gate="2">
      <pitch><sum><hold every="1 bar"><cycle values="E2 E2 E2 E2 A2 A2 E2 B2"/></hold><cycle values="0 7 12"/></sum></pitch>
    </generate>
    <generate like="@waltz" articulation="staccato"/>
    <generate length="8 bars" duration="1/12" gate="2" scale="E2 major">
      <degree><sum><constant value="@root"/><cycle values="0 4 7 9 11 14 11 9 7"/></sum></degree>
    </generate>
    <notes pitches="[A2 E3 A3 C#4 E4] [E2 B2 E3 G#3 B3 E4]" durations="3/4 3/2"/>
  </voice>
</score>
