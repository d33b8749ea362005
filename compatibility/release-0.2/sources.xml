<?xml version="1.0" encoding="UTF-8"?>
<!-- The attributes of sources that version-1/every-source.xml leaves out. Values become glides. It is a test, not music. -->
<score version="1" title="Attributes of Sources" seed="3">
  <voice name="Sources">
    <generate count="4"><glide><product><constant value="1/4"/><random stream="s"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><sequence stream="s" rotate="1" step="2" shuffle="true" values="0 0.25 1 0.5 0.75"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><frame stream="s" size="12"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><balance stream="s" depth="4" heterogeneity="0.5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><brownian stream="s" start="0.2" contain="wrap" deviation="0.08"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><bolt stream="s" contain="wrap" origin="0.1" goal="0.9" deviation="0.06" length="32"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><borel stream="s"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><moderate stream="s"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><voss stream="s" depth="5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><rosy stream="s" retention="0.9" rolloff="1.2"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><logistic-map stream="s" rate="3.93" start="0.5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><tent-map stream="s" slope="1.99" start="0.3"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><wave stream="s" phase="0.25" shape="sine" period="8"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><level stream="s" window="64"><voss/></level></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><choice stream="s" weights="5 1 3" offset="2"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><integers stream="s" offset="1" min="-3" max="8"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><trial stream="s" offset="1" p="0.3"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><binomial stream="s" trials="12" p="0.4"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><negative-binomial stream="s" extent="2" offset="1" failures="3" p="0.6"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><geometric stream="s" extent="2" offset="1" p="0.6"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><poisson stream="s" extent="2" offset="1" mean="4"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><hypergeometric stream="s" offset="1" trials="8" successes="10" failures="14"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><uniform stream="s" min="48" max="72"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><proportional stream="s" min="1/32" max="1"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><triangular stream="s" min="48" max="84" mode="55"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><trapezoidal stream="s" min="40" max="100" origin="3" goal="1"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><piecewise stream="s" min="36" max="96" widths="2 1 2" origins="0 0 3" goals="2 0 0"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><beta stream="s" min="40" max="100" alpha="2" beta="5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><cosexp stream="s" min="0" max="12" turns="0.25" ratio="9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><normal stream="s" mean="66" deviation="5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><gamma stream="s" min="0.1" max="0.4" shape="4" scale="1/16"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><exponential stream="s" min="0.05" max="0.3" mean="1/8"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><myhill stream="s" mean="1/8" ratio="16"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><cauchy stream="s" median="66" scale="2" min="36" max="96"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><logistic stream="s" min="60" max="70" mean="66" scale="3"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><cycle stream="s" rotate="2" step="-1" values="64 66 71 73 74 66 64 73 71 66 74 73"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><series stream="s" values="60 62 64" counts="2 1 1"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><group stream="s" size="3"><series values="60 62 65 67 70"/></group></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><feedback stream="s" heterogeneity="0.5" accent="duration" values="60 62 64 67 69" weights="5 1 3 4 2"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><markov stream="s" start="64" values="60 64 67"><row weights="1 4 1"/><row weights="1 0 3"/><row weights="3 1 2"/></markov></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><grammar stream="s" axiom="a" depth="6" symbols="a b c" values="60 63 67"><rule symbol="a" into="a b"/><rule symbol="b" into="a c"/><rule symbol="c" into="a" weight="2"/><rule symbol="c" into="b" left="a" right="a"/></grammar></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><euclid stream="s" rotate="2" hits="5" steps="8"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><sieve stream="s" formula="3@0 or (4@1 and not 5@2)"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><walk stream="s" start="60" min="48" max="72"><choice values="-2 -1 1 2 5" weights="4 3 3 2 1"/></walk></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><sum stream="s"><cycle values="60 64 67"/><choice values="-12 0 12"/></sum></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><product stream="s"><cycle values="1/8 1/8 1/4"/><choice values="1 2/3 3/2"/></product></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><hold stream="s" every="1"><cycle values="60 65 67 65"/></hold></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><constant stream="s" value="7"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><integers max="2" values="3 5 9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><trial p="0.5" values="3 5"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><binomial trials="2" p="0.5" values="3 5 9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><hypergeometric trials="2" successes="3" failures="3" values="3 5 9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><negative-binomial failures="1" p="0.5" values="3 5 9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><geometric p="0.5" values="3 5 9"/></product></glide></generate>
    <generate count="4"><glide><product><constant value="1/4"/><poisson mean="1" values="3 5 9"/></product></glide></generate>
  </voice>
</score>
