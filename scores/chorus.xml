<?xml version="1.0" encoding="UTF-8"?>
<!-- Two choruses of a blues in F. Every player reads the same chart. -->
<score version="1" title="Late Tram Blues" seed="4" length="25 bars">
  <tempo bpm="132"/>
  <key name="F major"/>
  <marker at="bar 13" text="A"/>
  <harmony name="changes" loop="true" chords="
    F7  | Bb7   | F7    | Cm7 F7 |
    Bb7 | Bdim7 | F7    | Am7b5 D7b9 |
    Gm7 | C7    | F7 D7 | Gm7 C7"/>

  <voice name="Tenor" instrument="tenor sax" swing="2/3" chords="@changes">
    <dynamics><segment to="bar 21" origin="mp" goal="f"/><segment to="bar 25" goal="mf"/></dynamics>
    <generate length="24 bars" scale="@changes.scale" rests="skip">
      <duration><choice values="[1/8 1/8] 1/4 [1/12 1/12 1/12]" weights="8 2 1"/></duration>
      <strike><cycle values="1 1 1 1 1 1 1 1 1 1 1 0 0 0"/></strike>
      <pitch><uniform min="C3" max="A4"><brownian deviation="0.12"/></uniform></pitch>
      <rules><in scale="@changes" on="1/2"/><leap max="7"/><fresh last="1"/></rules>
    </generate>
    <note pitch="F4" duration="1" marks="fermata"/>
  </voice>

  <voice name="Piano" instrument="piano" swing="2/3">
    <dynamics value="mp"/>
    <generate length="24 bars" scale="@changes" voicing="rootless" anchor="C4" sustain="1/8">
      <duration><choice values="[3/8 1/8] 1/2" weights="1 2"/></duration>
    </generate>
    <generate count="1" duration="1" scale="@changes" voicing="rootless" anchor="C4" marks="fermata"/>
  </voice>

  <voice name="Bass" instrument="acoustic bass">
    <generate length="24 bars" scale="@changes.scale">
      <pitch><uniform min="E1" max="C3"/></pitch>
      <rules>
        <in scale="@changes.bass" on="@changes"/>
        <in scale="@changes" on="1/2"/>
        <leap max="7"/>
        <fresh last="2"/>
        <leap max="2" weight="1"/>
      </rules>
    </generate>
    <note pitch="F2" duration="1" marks="fermata"/>
  </voice>

  <voice name="Drums" instrument="drums" swing="2/3">
    <dynamics value="p"/>
    <repeat times="48"><notes>ride:1/4 [ride pedal-hat]:1/8 ride</notes></repeat>
    <note pitch="[kick crash]" duration="1" marks="fermata"/>
  </voice>
</score>
