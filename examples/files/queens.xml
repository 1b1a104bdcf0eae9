<instance format="XCSP3" type="CSP">
  <variables>
    <array id="q" size="[6]" note="The column of the queen in each row"> 0..5 </array>
  </variables>
  <constraints>
    <allDifferent> q[] </allDifferent>
    <allDifferent> q[0] add(q[1],1) add(q[2],2) add(q[3],3) add(q[4],4) add(q[5],5) </allDifferent>
    <allDifferent> q[0] sub(q[1],1) sub(q[2],2) sub(q[3],3) sub(q[4],4) sub(q[5],5) </allDifferent>
  </constraints>
</instance>
