<?xml version="1.0" encoding="UTF-8"?>
<!-- A million microtones in one voice. Four sound at once, so each needs a channel and a bend. -->
<score version="1" seed="3">
  <voice instrument="violin">
    <generate count="1000000" duration="1/16" sustain="1/4" scale="none">
      <pitch><uniform min="G3" max="C7"/></pitch>
    </generate>
  </voice>
</score>
