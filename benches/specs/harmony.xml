<?xml version="1.0" encoding="UTF-8"?>
<!-- A million notes. Four voices follow one drawn harmony, and the second takes its steps from the first. -->
<score version="1" seed="3" length="31250">
  <harmony name="h" key="F major"><choice values="I ii7 iii IV V7 vi V7/V bVII"/></harmony>
  <voice name="Tune">
    <generate duration="1/8" scale="@h.scale"><pitch><uniform min="C4" max="C6"><brownian/></uniform></pitch></generate>
  </voice>
  <voice name="Shadow"><generate from="Tune" scale="@h" snap="below"/></voice>
  <voice name="Harp">
    <generate duration="1/8" scale="@h" anchor="C3"><degree><cycle values="0 1 2 3"/></degree></generate>
  </voice>
  <voice name="Bass">
    <generate duration="1/8" scale="@h" anchor="E1"><degree><choice values="0 2" weights="3 1"/></degree></generate>
  </voice>
</score>
