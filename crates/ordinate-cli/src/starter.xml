<?xml version="1.0" encoding="UTF-8"?>
<!-- Times are in whole notes, so 1/4 is a quarter note. Another seed gives another piece. -->
<score version="1" title="Untitled" seed="1"
       xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
       xsi:noNamespaceSchemaLocation="score.xsd">
  <tempo bpm="96"/>
  <meter signature="4/4"/>
  <key name="A minor"/>

  <!-- Every voice follows these chords. Change one, and all the voices change. -->
  <harmony name="changes" chords="Am | Fmaj7 | C | G | Am | Fmaj7 | Dm7 | Em7 | Am"/>

  <!-- A contour is a value that changes over time. This one is the melody's highest pitch. -->
  <contour name="top">
    <segment to="bar 6" origin="G5" goal="E6"/>
    <segment to="bar 9" goal="C5"/>
  </contour>

  <!-- For more names, run `ordinate list instruments`, `ordinate list scales` or `ordinate list sources`. -->
  <voice name="Melody" instrument="flute" chords="@changes">
    <generate length="8 bars" scale="@changes.scale">
      <!-- Picks durations; a higher weight comes more often. Those in brackets are played in order. -->
      <duration>
        <choice values="1/4 [1/8 1/8] [3/8 1/8] [1/12 1/12 1/12] 1/2" weights="3 5 2 1 2"/>
      </duration>
      <!-- The transform <uniform> gives the range. The driver <brownian> moves in small steps: try <random/>. -->
      <pitch>
        <uniform min="G4" max="@top"><brownian deviation="0.15"/></uniform>
      </pitch>
      <!-- Rules: a chord tone on beats 1 and 3, no repeat of the last two pitches, no leap above a fifth. -->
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
      <!-- Degrees count chord tones from the bass. A series gives them all, in a random order, and starts again. -->
      <degree><series values="0 1 2 3"/></degree>
    </generate>
    <note pitch="[A3 C4 E4]" duration="1"/>
  </voice>

  <voice name="Bass" instrument="cello">
    <dynamics value="mp"/>
    <generate duration="@changes" scale="@changes.bass" anchor="D2" degree="0"/>
  </voice>
</score>
