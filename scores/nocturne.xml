<?xml version="1.0" encoding="UTF-8"?>
<!--
  A nocturne for piano, ready for the stand: `-o nocturne.pdf`.

  The left hand spreads each bar's chord under the pedal. Over it a grammar gives the right hand a figure for
  each bar, to which a cycle adds ornaments. In the middle the hands trade places: the left sings under
  repeated chords. The opening then returns an octave higher, with other figures.

  Change first: the seed. Then change a chord, or add a figure to the grammar.
-->
<score version="1" title="Lamp in a Window" seed="1">
  <meter signature="6/8"/>
  <key name="Ab major"/>
  <tempo beat="3/8" text="Lento">
    <segment to="bar 9" origin="44"/>
    <segment to="bar 15" origin="54"/>
    <segment to="bar 17" goal="40"/>
    <segment to="bar 26" origin="44"/>
  </tempo>
  <harmony name="h" chords="
    I  | vi | IV  | I  | ii | vi | V  | I |
    vi | ii | iii | vi | IV | I  | ii | V |
    I  | vi | IV  | I  | ii | vi | IV | V | I"/>

  <voice name="Piano" instrument="piano">
    <dynamics>
      <segment to="bar 9" origin="p"/>
      <segment to="bar 13" origin="mp" goal="f"/>
      <segment from="bar 15" to="bar 17" goal="pp"/>
    </dynamics>
    <control name="sustain" loop="true">
      <segment to="23/32" origin="127"/>
      <segment to="3/4" origin="0"/>
    </control>

    <together>
      <generate name="song" length="8 bars" scale="@h.scale" anchor="Eb4" staff="upper" text="cantabile">
        <duration><cycle values="3/8 1/8 1/8 1/8  3/16 1/16 1/8 3/8"/></duration>
        <slur><cycle values="true true true true  true true true false"/></slur>
        <marks><cycle values="none none none none  mordent none none none  turn none none none  none none none trill"/></marks>
        <degree>
          <grammar axiom="call answer call answer call answer call answer" depth="1" symbols="0 1 2 3 4 5 7" values="0 1 2 3 4 5 7">
            <rule symbol="call" into="2 1 2 4"/>
            <rule symbol="call" into="4 3 2 1"/>
            <rule symbol="call" into="2 4 3 2"/>
            <rule symbol="answer" into="4 5 4 2"/>
            <rule symbol="answer" into="4 3 4 7"/>
            <rule symbol="answer" into="2 3 4 4"/>
          </grammar>
        </degree>
      </generate>
      <generate name="waves" length="8 bars" duration="1/8" scale="@h" anchor="Db2" staff="lower">
        <degree><cycle values="0 2 3 4 3 2"/></degree>
      </generate>
    </together>

    <together>
      <generate length="8 bars" duration="1/8" scale="@h" voicing="close" anchor="Ab4" staff="upper" text="poco agitato" marks="portato"/>
      <generate like="@song" anchor="Eb2" staff="lower" marks="none" text="marcato il basso"/>
    </together>

    <together>
      <generate like="@song" anchor="Eb5" text="dolcissimo"/>
      <generate like="@waves"/>
    </together>
    <together>
      <note pitch="[C5 Eb5 Ab5]" duration="3/4" marks="arpeggio fermata" staff="upper"/>
      <note pitch="[Ab2 Eb3 C4]" duration="3/4" marks="arpeggio fermata" staff="lower"/>
    </together>
  </voice>
</score>
