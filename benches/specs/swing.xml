<?xml version="1.0" encoding="UTF-8"?>
<!-- A million notes in one voice, with swing and articulations. The pitches are 1/f noise in a scale. -->
<score version="1" seed="3">
  <voice swing="2/3">
    <generate count="1000000" scale="C major">
      <duration><choice values="1/8 1/4 1/16"/></duration>
      <articulation><choice values="staccato tenuto none"/></articulation>
      <pitch><normal mean="60" deviation="7" min="30" max="90"><voss/></normal></pitch>
    </generate>
  </voice>
</score>
