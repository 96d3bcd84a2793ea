paragraph: C.2.2.3
part: overlap
title: Areas of one level share no node
for_each: nodes
versions:
  - basis: assumed
    warns: true
    summary: >-
      A unit is counted towards one area of each level, so a node that two of them share would be
      counted wrongly.
    check: COUNT[y.node_area.level = node_area.level FOR y IN listings] ≤ 1
    message: Node {node} lies in {constraint} and in another Level {node_area.level} area.
    examples:
      - given: {node_area: {level: 2}, listings: [{node_area: {level: 2}}, {node_area: {level: 1}}]}
        status: pass
      - given: {node_area: {level: 2}, listings: [{node_area: {level: 2}}, {node_area: {level: 2}}]}
        status: fail
