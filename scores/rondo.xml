<?xml version="1.0" encoding="UTF-8"?>
<!-- A refrain that always returns the same, between episodes that are drawn, in an order that is drawn. -->
<score version="1" title="Rondo for Three" seed="2">
  <include file="material/trio.xml"/>
  <tempo bpm="108" text="Allegretto"/>
  <key name="D major"/>
  <meter signature="2/4"/>
  <source name="wander"><uniform min="A4" max="D6"><brownian deviation="0.12"/></uniform></source>

  <section name="Refrain" length="8 bars">
    <harmony name="h" chords="I | IV | I | V | I | IV | V7 | I"/>
    <part voice="Flute">
      <generate length="7 bars" scale="@h.scale" pitch="@wander">
        <duration><cycle values="1/8 1/16 1/16 1/8 1/8 1/4 1/8 1/8"/></duration>
        <rules><in scale="@h" on="1/4"/><leap max="5"/><fresh last="1"/></rules>
      </generate>
      <note pitch="D5" duration="1/2"/>
    </part>
    <part voice="Viola">
      <generate duration="1/8" scale="@h" anchor="G3" velocity="mp"><degree><cycle values="0 2 1 2"/></degree></generate>
    </part>
    <part voice="Cello"><generate duration="@h" scale="@h" anchor="E2" degree="0"/></part>
  </section>

  <section name="Song" length="8 bars">
    <meter signature="3/4"/>
    <tempo bpm="88"/>
    <dynamics value="p"/>
    <harmony name="h" key="B minor" end="V i" length="8 bars">
      <markov values="i iv VI V"><row weights="0 2 2 1"/><row weights="1 0 0 2"/><row weights="0 2 0 1"/><row weights="2 0 1 0"/></markov>
    </harmony>
    <part voice="Flute"><generate duration="@h" scale="@h" anchor="F#4" degree="1" velocity="pp"/></part>
    <part voice="Viola">
      <generate scale="@h.scale" velocity="mf">
        <duration><choice values="3/4 [1/2 1/4] [3/8 1/8 1/4]" weights="1 2 2"/></duration>
        <pitch><uniform min="F#3" max="B4"><brownian/></uniform></pitch>
        <rules><in scale="@h" on="@h"/><leap max="5"/><fresh last="1"/></rules>
      </generate>
    </part>
    <part voice="Cello"><generate duration="@h" scale="@h" anchor="E2" degree="0"/></part>
  </section>

  <section name="Chase" length="8 bars">
    <dynamics value="f"/>
    <part voice="Flute">
      <generate duration="1/16" scale="A major-pentatonic" pitch="@wander" articulation="staccato">
        <strike><euclid hits="5" steps="8"/></strike>
        <rules><fresh last="1"/></rules>
      </generate>
    </part>
    <part voice="Viola">
      <source name="down"><sum><constant value="@from.pitch"/><constant value="-12"/></sum></source>
      <generate from="Flute" delay="1/2" pitch="@down"/>
    </part>
    <part voice="Cello"><generate duration="1/4"><pitch><cycle values="A2 E3"/></pitch></generate></part>
  </section>

  <source name="episode"><series values="@Song @Chase"/></source>
  <form>
    <repeat times="3">
      <play section="@Refrain"/>
      <play section="@episode" vary="true"/>
    </repeat>
    <play section="@Refrain"/>
  </form>
</score>
