<?xml version="1.0" encoding="UTF-8"?>
<!-- Times are in whole notes, so 1/4 is a quarter note. Another seed gives another piece. -->
<score version="1" title="Untitled" seed="1"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="score.xsd">
  <tempo bpm="96"/>
  <meter signature="4/4"/>
  <key name="A minor"/>

  <!-- Every voice reads these chords. Change one, and they all follow. -->
  <harmony name="changes" chords="Am | Fmaj7 | C | G | Am | Fmaj7 | Dm7 | Em7 | Am"/>

  <!-- A contour is a value that changes over time. This one is the melody's ceiling. -->
  <contour name="top">
    <segment to="bar 6" origin="G5" goal="E6"/>
    <segment to="bar 9" goal="C5"/>
  </contour>

  <!-- `ordinate list instruments` has the names; `scales` and `sources` are lists too. -->
  <voice name="Melody" instrument="flute" chords="@changes">
    <generate length="8 bars" scale="@changes.scale">
      <!-- Each draw is one of these values, by weight. A group in brackets is played whole. -->
      <duration>
        <choice values="1/4 [1/8 1/8] [3/8 1/8] [1/12 1/12 1/12] 1/2" weights="3 5 2 1 2"/>
      </duration>
      <!-- The outer element says which values come up, the inner in what order: try <random/>. -->
      <pitch>
        <uniform min="G4" max="@top"><brownian deviation="0.15"/></uniform>
      </pitch>
      <!-- Rules: a chord tone on beats 1 and 3, neither of the last two again, no leap beyond a fifth. -->
      <rules><in scale="@changes" on="1/2"/><fresh last="2"/><leap max="7"/></rules>
      <velocity>
        <segment to="bar 6" origin="mp" goal="f"/>
        <segment to="bar 9" goal="mp"/>
      </velocity>
    </generate>
    <note pitch="A4" duration="1" velocity="mp"/>
  </voice>

  <voice name="Harp" instrument="harp">
    <dynamics value="p"/>
    <generate length="8 bars" duration="1/8" scale="@changes" anchor="F3">
      <!-- A series plays all its values, shuffled, before any comes again. -->
      <degree><series values="0 1 2 3"/></degree>
    </generate>
    <note pitch="[A3 C4 E4]" duration="1"/>
  </voice>

  <voice name="Bass" instrument="cello">
    <dynamics value="mp"/>
    <generate duration="@changes" scale="@changes.bass" anchor="D2" degree="0"/>
  </voice>
</score>
