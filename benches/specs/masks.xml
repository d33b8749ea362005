<?xml version="1.0" encoding="UTF-8"?>
<!-- A million notes under tendency masks, a moving weight, brownian motion, a scale and a tempo curve. -->
<score version="1" title="A Million Moving Notes" seed="1">
  <tempo><segment to="26000" origin="60" goal="180"/></tempo>
  <contour name="swell"><segment to="26000" origin="0" goal="4"/></contour>
  <voice name="Voice 1">
    <contour name="floor" loop="true"><segment to="20" origin="C2" goal="C4" curve="spline"/><segment to="40" goal="C2"/></contour>
    <generate name="line" count="250000" scale="D dorian">
      <duration><choice values="1/16 1/8 1/12 1/4" weights="4 3 @swell 1"/></duration>
      <pitch><uniform min="@floor" max="C7"><brownian deviation="0.1"/></uniform></pitch>
      <velocity><triangular min="40" max="110"/></velocity>
    </generate>
  </voice>
  <voice name="Voice 2">
    <contour name="floor" loop="true"><segment to="20" origin="G2" goal="G4" curve="spline"/><segment to="40" goal="G2"/></contour>
    <generate like="@line"/>
  </voice>
  <voice name="Voice 3">
    <contour name="floor" loop="true"><segment to="20" origin="C4" goal="C6" curve="spline"/><segment to="40" goal="C4"/></contour>
    <generate like="@line"/>
  </voice>
  <voice name="Voice 4">
    <contour name="floor" loop="true"><segment to="20" origin="G4" goal="G6" curve="spline"/><segment to="40" goal="G4"/></contour>
    <generate like="@line"/>
  </voice>
</score>
