<?xml version="1.0" encoding="UTF-8"?>
<!-- Every kind of chord, and every way to follow one. It is a test, not music. -->
<score version="1" title="Harmony" seed="3">
  <key name="G minor"/>
  <scale name="five" root="D4" steps="2 3 2 2 3"/>
  <source name="pace"><choice values="1/4 1/2"/></source>
  <harmony name="chart" loop="true" chords="Dm7 G7#9 | C6/9 / / A7alt | % | F#m7b5 C/E N.C. [C Eb F# B] | D:dorian @five V65 viio7/iv"/>
  <harmony name="even" every="3/8" key="Eb major" chords="I bVII ii7 V7"/>
  <harmony name="drawn" every="@pace" length="3 bars" end="V i">
    <markov values="i iv V VI"><row weights="0 2 1 1"/><row weights="1 0 2 0"/><row weights="2 0 0 1"/><row weights="0 1 1 0"/></markov>
  </harmony>
  <harmony name="learned" every="1/2" length="2"><markov learn="@even"/></harmony>
  <harmony name="read"><musicxml file="material/lead.musicxml"/></harmony>
  <phrase name="riff"><notes>C3:1/8 E G F#</notes></phrase>

  <voice name="Degrees" chords="@chart">
    <generate duration="@chart" length="5" scale="@chart" anchor="E3"><degree><integers min="-1" max="5"/></degree></generate>
  </voice>
  <voice name="Scales"><generate length="5" scale="@chart.scale"><pitch><uniform min="C4" max="C6"/></pitch></generate></voice>
  <voice name="Bass">
    <generate duration="@drawn" scale="@drawn.bass" anchor="E1" degree="0"/>
    <generate at="0" duration="@learned" scale="@learned" degree="1"/>
    <generate at="0" duration="@read" scale="@read" degree="3"/>
  </voice>
  <voice name="Snaps">
    <generate count="10" duration="1/8" scale="@even" pitch="G4"><snap><cycle values="nearest down up below above"/></snap></generate>
    <generate count="2" scale="C major" pitch="C#4" snap="down"/>
  </voice>
  <voice name="Voicings">
    <generate length="3" duration="1/2" scale="@chart" anchor="F3"><voicing><cycle values="close open drop2 shell rootless"/></voicing></generate>
    <generate count="2" scale="@even" voicing="close" pitch="C5"/>
  </voice>
  <voice name="Riff">
    <play phrase="@riff" scale="C major" into="@even.scale" repeat="2"/>
    <play phrase="@riff" scale="C major" into="D minor-pentatonic"/>
  </voice>
</score>
