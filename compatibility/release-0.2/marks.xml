<?xml version="1.0" encoding="UTF-8"?>
<!-- Typed notes, every mark, and every way to give a parameter. It is a test, not music. -->
<score version="1" title="Marks" seed="3">
  <source name="swell" time="local" loop="true"><segment to="1/2" origin="40" goal="90"/></source>
  <voice name="Typed" instrument="piano">
    <dynamics time="global"><segment to="2" origin="pppp" goal="ffff"/></dynamics>
    <control name="pan" time="global" loop="true"><segment to="2" origin="0" goal="127"/></control>
    <notes lyrics="A- ve Ma- ri- _ a" text="dolce">F#4:1/4!p F# (G A) | {D5 B4}C5:3/8!trill rest:1/8 [A3 C# E]:1/2!fermata!arpeggio |</notes>
    <notes>C4:1/8!breath C!mordent C!turn C!tremolo C!let-ring C!harmonic C!up-bow C!down-bow | C!sfz C!fp!tenuto</notes>
    <note pitch="Eb4" marks="accent staccato" grace="F4 D4" staff="lower" shift="-12.5" text="sul pont." lyrics="ah"/>
    <rest at="4" instrument="flute" staff="upper"/>
    <notes pitches="C4 D4" instrument="flute" gate="1/2" glide="1" marks="tenuto" grace="E4" staff="upper" shift="8"/>
    <notes pitches="C4 D4" glide-to="G4"/>
    <together at="6" instrument="harp" staff="lower"><note pitch="C3" duration="1/2"/><notes>E3 G</notes></together>
  </voice>
  <voice name="Attributes" instrument="piano">
    <generate at="1/4" count="2" instrument="harp" duration="3" unit="1/16" grid="1/32" sustain="1/8" pitch="D4" velocity="@swell" gate="1/2" glide="2"
              articulation="accent" slur="true" marks="trill" grace="E4" staff="upper" shift="5" text="pizz." lyrics="la li"/>
    <generate count="2" density="8" glide-to="C5"/>
  </voice>
  <voice name="Values" instrument="piano">
    <harmony name="h" chords="C7"/>
    <generate count="2" scale="@h">
      <duration value="1/8"/><strike value="1"/><pitch value="D5"/><velocity value="f"/><gate value="1/2"/><voicing value="shell"/>
      <articulation value="tenuto"/><marks value="turn"/><grace value="E5"/><staff value="lower"/><shift value="3"/><text value="a"/><lyrics value="b c"/>
    </generate>
    <generate count="1" scale="C major"><degree value="2"/></generate>
    <generate count="1" scale="D major"><snap value="up"/></generate>
  </voice>
  <voice name="Drawn" instrument="piano">
    <generate count="8">
      <marks><choice values="none [accent trill] fermata"/></marks>
      <grace><choice values="D4 [B3 D4]"/></grace>
      <staff><choice values="upper lower"/></staff>
      <shift><normal mean="0" deviation="6"/></shift>
      <text><choice values="arco pizz."/></text>
      <lyrics><choice values="do re mi"/></lyrics>
    </generate>
  </voice>
  <voice name="Contours" instrument="piano">
    <generate count="4">
      <duration time="local" loop="true"><segment to="1/2" origin="1/8" goal="1/4"/></duration>
      <strike time="local" loop="true"><segment to="1/2" origin="1" goal="0.8"/></strike>
      <sustain time="local" loop="true"><segment to="1/2" origin="1/8" goal="1/4"/></sustain>
      <pitch time="local" loop="true"><segment to="1/2" origin="C4" goal="C5"/></pitch>
      <velocity time="local" loop="true"><segment to="1/2" origin="p" goal="f"/></velocity>
      <gate time="local" loop="true"><segment to="1/2" origin="1/2" goal="1"/></gate>
      <glide time="local" loop="true"><segment to="1/2" origin="0" goal="2"/></glide>
      <slur time="local" loop="true"><segment to="1/4" origin="1"/><segment to="1/2" origin="0"/></slur>
      <shift time="local" loop="true"><segment to="1/2" origin="0" goal="20"/></shift>
      <text time="local" loop="true"><segment to="1/2" origin="1"/></text>
      <lyrics time="local" loop="true"><segment to="1/2" origin="2"/></lyrics>
      <grace time="local" loop="true"><segment to="1/2" origin="D4"/></grace>
    </generate>
    <generate count="4" scale="C major">
      <density time="local" loop="true"><segment to="1/2" origin="4" goal="8"/></density>
      <degree time="local" loop="true"><segment to="1/2" origin="0" goal="7"/></degree>
      <glide-to time="local" loop="true"><segment to="1/2" origin="C4" goal="C5"/></glide-to>
    </generate>
    <generate count="2">
      <chord time="local" loop="true"><segment to="1/2" origin="1" goal="3"/></chord>
      <pitch><integers min="60" max="72"/></pitch>
    </generate>
  </voice>
</score>
