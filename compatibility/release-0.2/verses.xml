<?xml version="1.0" encoding="UTF-8"?>
<!-- Sections with a pickup, verses, ties, doubling, a drone that stops with the form, and a key in a scale. -->
<score title="Verses" seed="4">
  <meter signature="2+2+3/8"/>
  <key name="D phrygian-dominant"/>
  <voice name="Singer" instrument="voice"/>
  <voice name="Horn" instrument="tenor horn"/>
  <voice name="Bass" instrument="Eb bass"/>
  <voice name="Guitar" instrument="guitar"/>
  <voice name="Drone" instrument="cello"><generate pitch="D2" duration="1 bar"/></voice>
  <section name="Intro" length="2 bars">
    <harmony name="h" key="G minor" chords="D Cm D7b9 | Eb / D7"/>
    <part voice="Guitar" chords="@h"><generate duration="1/8" scale="@h.scale"><pitch><uniform min="D3" max="D5"/></pitch></generate></part>
    <part voice="Horn"><generate from="Guitar" count="13" scale="@h"><degrees value="-1"/></generate></part>
    <part voice="Bass"><generate from="Guitar" count="7"><transpose value="-24"/></generate></part>
  </section>
  <section name="Verse">
    <meter signature="2+2+3/8" pickup="1/8"/>
    <part voice="Singer"><notes lyrics="The day is now done">D4:1/8 | G:1/4!mordent {G}F# Eb:3/8~ | Eb:1/4 D:5/8 |</notes></part>
    <part voice="Horn"><generate from="Singer" degrees="-2" scale="D phrygian-dominant"/></part>
    <part voice="Bass"><generate from="Singer" transpose="-24"/></part>
  </section>
  <section name="Close">
    <part voice="Singer"><notes>A4:1/4 G F#:3/8 | Eb:1/4 C D:3/8 |</notes></part>
    <part voice="Horn">
      <generate from="Singer" scale="D phrygian-dominant">
        <degrees loop="true" time="local"><segment to="1/2" origin="-2" goal="-5"/></degrees>
      </generate>
    </part>
    <part voice="Bass">
      <generate from="Singer"><transpose loop="true" time="local"><segment to="1/2" origin="-24" goal="-12"/></transpose></generate>
    </part>
  </section>
  <form>
    <play section="@Intro"/>
    <play section="@Verse"/>
    <play section="@Verse" lyrics="The stars have come out" dynamics="p" transpose="2"/>
    <play section="@Close"/>
  </form>
</score>
