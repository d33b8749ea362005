<?xml version="1.0" encoding="UTF-8"?>
<!-- The elements that read files, and a chain that learns from one. It is a test, not music. -->
<score version="1" title="From Files" seed="4">
  <scale name="rooted" root="D4" file="five.scl"/>
  <scale name="mapped" file="five.scl" keymap="five.kbm"/>
  <phrase name="cello"><midi file="take.mid" track="2" grid="1/8"/></phrase>
  <voice name="Scales">
    <generate name="up" count="8" scale="@rooted"><degree><cycle values="-2 -1 0 1 2 3 4 5"/></degree></generate>
    <generate like="@up" scale="@mapped"/>
  </voice>
  <voice name="Material">
    <play phrase="@cello"/>
    <generate count="24">
      <duration><markov learn="@cello"/></duration>
      <pitch><markov learn="@cello" order="2"/></pitch>
    </generate>
  </voice>
</score>
