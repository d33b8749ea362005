<?xml version="1.0" encoding="UTF-8"?>
<!--
  A song for voice and piano, ready for the stand: `-o song.pdf`.

  The tune and its words are written out. Under them the left hand takes each bar's root, and the right hand
  draws a new order for the notes of the chord in every bar, so the water never runs the same way twice.

  Change first: the seed, which changes only the piano. Then give the right hand other degrees to shuffle.
-->
<score version="1" title="The River Keeps No Record" seed="2">
  <meter signature="3/4"/>
  <key name="D minor"/>
  <tempo text="Andante">
    <segment to="bar 17" origin="84"/>
    <segment to="bar 21" goal="66"/>
  </tempo>
  <marker at="bar 11" text="A"/>

  <voice name="Voice" instrument="soprano" at="bar 2+1/2">
    <dynamics>
      <segment to="6" origin="mp"/>
      <segment to="7" goal="f"/>
      <segment from="37/4" to="23/2" goal="p"/>
    </dynamics>
    <notes pitches="A4 D5 A4 Bb4 F4 G4 A4 Bb4 G4 A4 rest" durations="1/4 1/2 1/4 1/2 1/4 3/8 1/8 1/8 1/8 3/8 1/8"
           lyrics="The riv- er keeps no rec- ord of the rain," text="semplice"/>
    <notes pitches="A4 C5 A4 G4 E4 F4 G4 A4 Bb4 A4 rest" durations="1/4 1/2 1/4 1/2 1/4 3/8 1/8 1/8 1/8 3/8 1/8"
           lyrics="it takes what falls and car- ries it to sea;"/>
    <notes pitches="A4 Bb4 D5" durations="1/4 1/2 1/4" lyrics="and I, who"/>
    <notes pitches="F5 E5" durations="3/8 1/8" slur="within" lyrics="thought _"/>
    <notes pitches="D5 D5 C5 Bb4 D5" durations="1/4 3/8 1/8 1/8 1/8" lyrics="to hold you here a-"/>
    <note pitch="C5" duration="3/4" grace="D5" marks="breath" lyrics="gain,"/>
    <notes pitches="D5 C5 A4" durations="3/8 1/8 1/4" lyrics="stand on the"/>
    <notes pitches="Bb4 A4" slur="within" lyrics="bank _"/>
    <notes pitches="G4 A4 G4 F4 E4 D4" durations="1/4 3/8 1/8 1/8 1/8 3/4" lyrics="and let the wa- ter be."/>
  </voice>

  <voice name="Piano" instrument="piano">
    <!-- The degree on which each bar's chord stands. -->
    <source name="root">
      <hold every="1 bar"><cycle values="0 0  0 -2 -4 -3  2 -1 -2 2  3 0 -2 -1  0 -4 -3 0  -2 -4"/></hold>
    </source>
    <dynamics>
      <segment to="bar 11" origin="p"/>
      <segment to="bar 12" goal="mf"/>
      <segment from="bar 15" to="bar 19" goal="pp"/>
    </dynamics>
    <together>
      <generate length="20 bars" duration="1/8" scale="D4 minor" staff="upper">
        <strike><cycle values="0 1 1 1 1 1"/></strike>
        <slur><cycle values="false true true true true false"/></slur>
        <degree><sum><constant value="@root"/><series values="2 4 7"/></sum></degree>
      </generate>
      <generate length="20 bars" duration="3/4" scale="D3 minor" staff="lower">
        <degree><sum><constant value="@root"/><cycle values="[-7 0]"/></sum></degree>
      </generate>
    </together>
    <note pitch="[D2 A2 D3 A3 D4 F#4]" duration="3/4" marks="arpeggio fermata"/>
  </voice>
</score>
