<?xml version="1.0" encoding="UTF-8"?>
<!-- A chain draws 32 chords that end on a cadence, and four voices are searched together. -->
<score version="1" title="Chorale" seed="1">
  <tempo bpm="60" beat="1/2"/>
  <meter signature="2/2"/>
  <key name="G major"/>
  <harmony name="hymn" every="1/2" length="16 bars" end="V7 I">
    <markov values="I ii6 IV V V7 vi I6">
      <row weights="0 2 3 2 0 2 1"/>
      <row weights="0 0 0 3 2 0 0"/>
      <row weights="2 1 0 3 1 0 1"/>
      <row weights="3 0 0 0 0 2 1"/>
      <row weights="3 0 0 0 0 1 0"/>
      <row weights="0 2 3 0 0 0 0"/>
      <row weights="0 2 3 1 0 0 0"/>
    </markov>
  </harmony>
  <choir name="Choir">
    <rules>
      <complete scale="@hymn"/>
      <resolve scale="@hymn"/>
      <ordered/>
      <spacing max="12"/>
      <no-parallels/>
    </rules>
    <voice name="Soprano" instrument="choir" clef="treble">
      <rules><end pitch="G4"/></rules>
      <generate name="line" duration="@hymn" scale="@hymn">
        <pitch><uniform min="D4" max="G5"/></pitch>
        <rules><leap max="5"/><leap max="2" weight="1"/></rules>
      </generate>
    </voice>
    <voice name="Alto" instrument="choir" clef="treble">
      <generate like="@line"><pitch><uniform min="G3" max="C5"/></pitch></generate>
    </voice>
    <voice name="Tenor" instrument="choir" clef="treble-8vb">
      <generate like="@line"><pitch><uniform min="C3" max="G4"/></pitch></generate>
    </voice>
    <voice name="Bass" instrument="choir" clef="bass">
      <generate like="@line">
        <pitch><uniform min="F2" max="C4"/></pitch>
        <rules><leap max="9" allow="12"/></rules>
      </generate>
    </voice>
  </choir>
</score>
