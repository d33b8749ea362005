<?xml version="1.0" encoding="UTF-8"?>
<!-- Sections, chance above the note, meters, and music that reads other music. It is a test, not music. -->
<score version="1" title="Form" seed="3" length="12">
  <include file="material/duo.xml"/>
  <tempo text="Allegro" time="global" loop="true"><segment to="4" origin="100" goal="120"/></tempo>
  <meter signature="2/4"/>
  <meter at="9"><choice values="3/4 6/8 5/8"/></meter>
  <phrase name="answer"><notes>E5:1/2 | C |</notes></phrase>
  <source name="which"><choice values="@call @answer"/></source>
  <source name="next"><series values="@A @B"/></source>
  <source name="few"><integers min="1" max="2"/></source>
  <source name="span"><choice values="1/2 3/4"/></source>
  <source name="coin"><choice values="true false"/></source>
  <source name="mirror"><choice values="none E4"/></source>

  <section name="A" length="2 bars">
    <meter signature="3/8"/><key name="F major"/><tempo bpm="80"/><dynamics value="p"/>
    <harmony name="h" length="2 bars"><choice values="I IV V"/></harmony>
    <part voice="Flute" chords="@h"><generate duration="1/8" scale="@h"><pitch><uniform min="C5" max="C6"/></pitch></generate></part>
    <part voice="Piano" staff="upper"><generate from="Flute" delay="1/8"/></part>
    <part voice="Piano" staff="lower"><generate duration="@h" scale="@h.bass" anchor="C2" degree="0"/></part>
  </section>
  <section name="B"><part voice="Flute"><play phrase="@call"/></part></section>
  <form>
    <play section="@A" repeat="2"/>
    <rest duration="1/2"/>
    <repeat times="2"><play section="@next" vary="true"/></repeat>
    <play section="@A" transpose="5" without="Piano" marker="A'"/>
    <play section="@B" length="3/2"/>
    <play section="@Coda"/>
  </form>

  <voice name="Chance" instrument="harp" staff="upper">
    <repeat times="@few" at="1/4" instrument="celesta" staff="lower">
      <play phrase="@which" repeat="@few" bar="@few" reverse="@coin" invert="@mirror" stretch="@few"/>
    </repeat>
    <play phrase="@call" length="@span" at="5" instrument="guitar" staff="lower" lyrics="a- b c"/>
    <generate count="@few"/>
    <generate length="@span" pitch="D4"/>
    <repeat times="forever"><note pitch="E4" duration="2"/></repeat>
  </voice>
  <voice name="Own" instrument="oboe">
    <tempo bpm="60"/><meter signature="5/4"/>
    <play phrase="@answer" stretch="2" repeat="forever"/>
  </voice>
  <voice name="Guide" mute="true">
    <generate count="6" strike="0.8"><pitch><integers min="60" max="72"/></pitch><velocity><integers min="40" max="99"/></velocity></generate>
  </voice>
  <voice name="Reader">
    <source name="up"><sum><constant value="@from.pitch"/><constant value="7"/></sum></source>
    <generate from="Guide" pitch="@up" sustain="@from.duration" velocity="@from.velocity"/>
    <generate from="@call" duration="1/12" count="4"/>
    <generate at="0" count="6">
      <pitch><follow voice="Guide" delay="1/4"/></pitch>
      <velocity><follow voice="Guide" parameter="velocity"/></velocity>
      <sustain><follow voice="Guide" parameter="duration"/></sustain>
      <strike><follow voice="Guide" parameter="sounding"/></strike>
      <slur><follow voice="Guide" parameter="silent"/></slur>
    </generate>
  </voice>
  <voice name="Files">
    <musicxml file="material/lead.musicxml" part="Lead" at="1/2" instrument="flute" staff="upper"/>
    <midi file="material/take.mid" track="1" at="2" instrument="flute" staff="lower"/>
    <generate at="9" count="5"><pitch><uniform min="C4" max="C5"><data file="material/rain.csv" column="Rain"/></uniform></pitch></generate>
    <generate count="3" scale="none"><pitch><hertz><cycle values="220 275 385"/></hertz></pitch></generate>
  </voice>
</score>
