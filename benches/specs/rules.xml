<?xml version="1.0" encoding="UTF-8"?>
<score version="1" title="A Thousand Notes against a Bass" seed="1">
  <voice name="Tune" instrument="violin">
    <generate count="1000" scale="C major">
      <pitch><uniform min="G3" max="C6"/></pitch>
      <rules>
        <leap max="4"/>
        <fresh last="3"/>
        <intervals with="Bass" allow="0 3 4 7 8 9"/>
        <no-parallels with="Bass"/>
        <end pitch="C5"/>
      </rules>
    </generate>
  </voice>
  <voice name="Bass" instrument="cello">
    <repeat times="50">
      <notes pitches="C3 G2 A2 E2 F2 C2 F2 G2 E2 A2 D2 G2 C3 B2 A2 F2 D2 E2 G2 C2" durations="1/4"/>
    </repeat>
  </voice>
</score>
