<?xml version="1.0" encoding="UTF-8"?>
<!-- Each source in turn. Its values become glides, which keep six places. It is a test, not music. -->
<score version="1" title="Every Source" seed="3">
  <voice name="Sources">
    <generate name="random" count="6"><glide><product><constant value="1/4"/>
      <random/>
    </product></glide></generate>
    <generate name="sequence" count="6"><glide><product><constant value="1/4"/>
      <sequence values="0 0.25 1 0.5 0.75"/>
    </product></glide></generate>
    <generate name="frame" count="6"><glide><product><constant value="1/4"/>
      <frame size="12"/>
    </product></glide></generate>
    <generate name="balance" count="6"><glide><product><constant value="1/4"/>
      <balance depth="4" heterogeneity="0.5"/>
    </product></glide></generate>
    <generate name="brownian" count="6"><glide><product><constant value="1/4"/>
      <brownian deviation="0.08"/>
    </product></glide></generate>
    <generate name="bolt" count="6"><glide><product><constant value="1/4"/>
      <bolt origin="0.1" goal="0.9" deviation="0.06" length="32"/>
    </product></glide></generate>
    <generate name="borel" count="6"><glide><product><constant value="1/4"/>
      <borel/>
    </product></glide></generate>
    <generate name="moderate" count="6"><glide><product><constant value="1/4"/>
      <moderate/>
    </product></glide></generate>
    <generate name="voss" count="6"><glide><product><constant value="1/4"/>
      <voss depth="5"/>
    </product></glide></generate>
    <generate name="rosy" count="6"><glide><product><constant value="1/4"/>
      <rosy retention="0.9" rolloff="1.2"/>
    </product></glide></generate>
    <generate name="logistic-map" count="6"><glide><product><constant value="1/4"/>
      <logistic-map rate="3.93" start="0.5"/>
    </product></glide></generate>
    <generate name="tent-map" count="6"><glide><product><constant value="1/4"/>
      <tent-map slope="1.99" start="0.3"/>
    </product></glide></generate>
    <generate name="wave" count="6"><glide><product><constant value="1/4"/>
      <wave shape="sine" period="8"/>
    </product></glide></generate>
    <generate name="level" count="6"><glide><product><constant value="1/4"/>
      <level window="64"><voss/></level>
    </product></glide></generate>
    <generate name="choice" count="6"><glide><product><constant value="1/4"/>
      <choice values="60 62 64 67 69" weights="5 1 3 4 2"/>
    </product></glide></generate>
    <generate name="integers" count="6"><glide><product><constant value="1/4"/>
      <integers min="-3" max="8"/>
    </product></glide></generate>
    <generate name="trial" count="6"><glide><product><constant value="1/4"/>
      <trial p="0.3"/>
    </product></glide></generate>
    <generate name="binomial" count="6"><glide><product><constant value="1/4"/>
      <binomial trials="12" p="0.4"/>
    </product></glide></generate>
    <generate name="negative-binomial" count="6"><glide><product><constant value="1/4"/>
      <negative-binomial failures="3" p="0.6"/>
    </product></glide></generate>
    <generate name="geometric" count="6"><glide><product><constant value="1/4"/>
      <geometric p="0.6"/>
    </product></glide></generate>
    <generate name="poisson" count="6"><glide><product><constant value="1/4"/>
      <poisson mean="4"/>
    </product></glide></generate>
    <generate name="hypergeometric" count="6"><glide><product><constant value="1/4"/>
      <hypergeometric trials="8" successes="10" failures="14"/>
    </product></glide></generate>
    <generate name="uniform" count="6"><glide><product><constant value="1/4"/>
      <uniform min="48" max="72"/>
    </product></glide></generate>
    <generate name="proportional" count="6"><glide><product><constant value="1/4"/>
      <proportional min="1/32" max="1"/>
    </product></glide></generate>
    <generate name="triangular" count="6"><glide><product><constant value="1/4"/>
      <triangular min="48" max="84" mode="55"/>
    </product></glide></generate>
    <generate name="trapezoidal" count="6"><glide><product><constant value="1/4"/>
      <trapezoidal min="40" max="100" origin="3" goal="1"/>
    </product></glide></generate>
    <generate name="piecewise" count="6"><glide><product><constant value="1/4"/>
      <piecewise min="36" max="96" widths="2 1 2" origins="0 0 3" goals="2 0 0"/>
    </product></glide></generate>
    <generate name="beta" count="6"><glide><product><constant value="1/4"/>
      <beta min="40" max="100" alpha="2" beta="5"/>
    </product></glide></generate>
    <generate name="cosexp" count="6"><glide><product><constant value="1/4"/>
      <cosexp min="0" max="12" turns="0.25" ratio="9"/>
    </product></glide></generate>
    <generate name="normal" count="6"><glide><product><constant value="1/4"/>
      <normal mean="66" deviation="5"/>
    </product></glide></generate>
    <generate name="gamma" count="6"><glide><product><constant value="1/4"/>
      <gamma shape="4" scale="1/16"/>
    </product></glide></generate>
    <generate name="exponential" count="6"><glide><product><constant value="1/4"/>
      <exponential mean="1/8"/>
    </product></glide></generate>
    <generate name="myhill" count="6"><glide><product><constant value="1/4"/>
      <myhill mean="1/8" ratio="16"/>
    </product></glide></generate>
    <generate name="cauchy" count="6"><glide><product><constant value="1/4"/>
      <cauchy median="66" scale="2" min="36" max="96"/>
    </product></glide></generate>
    <generate name="logistic" count="6"><glide><product><constant value="1/4"/>
      <logistic mean="66" scale="3"/>
    </product></glide></generate>
    <generate name="cycle" count="6"><glide><product><constant value="1/4"/>
      <cycle values="64 66 71 73 74 66 64 73 71 66 74 73"/>
    </product></glide></generate>
    <generate name="series" count="6"><glide><product><constant value="1/4"/>
      <series values="60 61 62 63 64 65 66 67 68 69 70 71"/>
    </product></glide></generate>
    <generate name="group" count="6"><glide><product><constant value="1/4"/>
      <group size="3"><series values="60 62 65 67 70"/></group>
    </product></glide></generate>
    <generate name="feedback" count="6"><glide><product><constant value="1/4"/>
      <feedback values="60 62 64 67 69" weights="5 1 3 4 2"/>
    </product></glide></generate>
    <generate name="markov" count="6"><glide><product><constant value="1/4"/>
      <markov values="60 64 67"><row weights="1 4 1"/><row weights="1 0 3"/><row weights="3 1 2"/></markov>
    </product></glide></generate>
    <generate name="grammar" count="6"><glide><product><constant value="1/4"/>
      <grammar axiom="a" depth="6" symbols="a b c" values="60 63 67"><rule symbol="a" into="a b"/><rule symbol="b" into="a c"/><rule symbol="c" into="a"/></grammar>
    </product></glide></generate>
    <generate name="euclid" count="6"><glide><product><constant value="1/4"/>
      <euclid hits="5" steps="8"/>
    </product></glide></generate>
    <generate name="sieve" count="6"><glide><product><constant value="1/4"/>
      <sieve formula="3@0 or (4@1 and not 5@2)"/>
    </product></glide></generate>
    <generate name="walk" count="6"><glide><product><constant value="1/4"/>
      <walk start="60" min="48" max="72"><choice values="-2 -1 1 2 5" weights="4 3 3 2 1"/></walk>
    </product></glide></generate>
    <generate name="sum" count="6"><glide><product><constant value="1/4"/>
      <sum><cycle values="60 64 67"/><choice values="-12 0 12"/></sum>
    </product></glide></generate>
    <generate name="product" count="6"><glide><product><constant value="1/4"/>
      <product><cycle values="1/8 1/8 1/4"/><choice values="1 2/3 3/2"/></product>
    </product></glide></generate>
    <generate name="hold" count="6"><glide><product><constant value="1/4"/>
      <hold every="1"><cycle values="60 65 67 65"/></hold>
    </product></glide></generate>
    <generate name="constant" count="6"><glide><product><constant value="1/4"/>
      <constant value="7"/>
    </product></glide></generate>
  </voice>
</score>
