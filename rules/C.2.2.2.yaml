paragraph: C.2.2.2(a)
title: A constraint has a name
for_each: constraints
versions:
  - basis: text
    summary: Every Locational Capacity Constraint is named.
    check: EXISTS[name]
    message: This constraint has no name.
    examples:
      - {given: {name: North}, status: pass}
      - {given: {name: NONE}, status: fail}
---
paragraph: C.2.2.2(b)
title: A constraint's area is defined by nodes
for_each: constraints
versions:
  - basis: text
    summary: >-
      The area is a set of network nodes. A Level 1 area may be listed through its Level 2 areas.
    define:
      - node_count = COUNT[TRUE FOR x IN area_nodes]
    check: >-
      node_count > 0 OR ANY[c.node_count > 0 FOR c IN children]
      OR (COUNT[TRUE FOR x IN nodes] = 0 AND NEEDS["rows in the nodes table"])
    message: No node is listed for {subject}, so its area is not defined.
    examples:
      - {given: {area_nodes: [{}], children: []}, expect: {node_count: 1}, status: pass}
      - {given: {area_nodes: [], children: [{node_count: 0}, {node_count: 1}]}, status: pass}
      - {given: {area_nodes: [], children: [{node_count: 0}], nodes: [{}]}, status: fail}
      - {given: {area_nodes: [], children: [], nodes: []}, status: not_checked}
      - {given: {children: []}, status: not_checked}
---
paragraph: C.2.2.2(c)
title: A constraint's maximum is not below its minimum
for_each: constraints
versions:
  - basis: text
    summary: A minimum de-rated capacity is set. There is no maximum.
    check: minimum_mw ≥ 0
    actual: minimum_mw
    expected: 0
    relation: at least
    message: The minimum for {subject} is {actual}, which is not a quantity of capacity.
    examples:
      - {given: {minimum_mw: 0}, status: pass}
      - {given: {minimum_mw: -0.001}, status: fail}
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: A minimum is set, and any maximum is at least as large.
    check: minimum_mw ≥ 0 AND (NOT EXISTS[maximum_mw] OR maximum_mw ≥ minimum_mw)
    actual: IF minimum_mw < 0 THEN minimum_mw ELSE maximum_mw
    expected: MAX[0, minimum_mw]
    relation: at least
    message: >-
      The {IF minimum_mw < 0 THEN "minimum" ELSE "maximum"} for {subject} is {actual}, below
      {IF minimum_mw < 0 THEN "a floor" ELSE "its minimum"} of {expected}.
    examples:
      - {given: {minimum_mw: 100, maximum_mw: 100}, status: pass}
      - {given: {minimum_mw: 100, maximum_mw: 99.999}, status: fail}
      - {given: {minimum_mw: 0, maximum_mw: NONE}, status: pass}
      - {given: {minimum_mw: -0.001, maximum_mw: NONE}, status: fail}
---
paragraph: C.2.2.2(d)
title: Constraints nest in two levels
for_each: constraints
versions:
  - basis: text
    summary: >-
      A constraint is Level 1, with no parent, or Level 2, inside a Level 1. A unit counts towards
      its own area and that area's parent.
    define:
      - outer_area = home.parent
    check: (level = 1 AND NOT EXISTS[parent]) OR (level = 2 AND parent_area.level = 1)
    message: >-
      {subject} is given as Level {level} inside {DEFAULT[parent, "no other constraint"]}. It must
      be Level 1 with no parent, or Level 2 inside a Level 1 constraint.
    examples:
      - {given: {level: 1, parent: NONE}, status: pass}
      - {given: {level: 2, parent: South, parent_area: {level: 1}}, status: pass}
      - {given: {level: 2, parent: NONE, parent_area: NONE}, status: fail}
      - {given: {level: 2, parent: City, parent_area: {level: 2}}, status: fail}
      - {given: {level: 1, parent: South, parent_area: {level: 1}}, status: fail}
      - {given: {level: 3, parent: South, parent_area: {level: 1}}, status: fail}
      - {row_of: units, given: {home: {parent: South}}, expect: {outer_area: South}}
---
paragraph: C.2.2.2(d)
part: nodes
title: A Level 2 area lies inside its parent
for_each: constraints
where: EXISTS[parent] AND parent_area.node_count > 0
versions:
  - basis: text
    summary: Each node of a Level 2 area is also a node of the Level 1 area around it.
    check: ALL[ANY[y.constraint = parent FOR y IN x.listings] FOR x IN area_nodes]
    message: "{subject} has a node that is not listed for its parent, {parent}."
    examples:
      - given:
          parent: South
          parent_area: {node_count: 1}
          area_nodes: [{listings: [{constraint: City}, {constraint: South}]}]
        status: pass
      - given:
          parent: South
          parent_area: {node_count: 1}
          area_nodes: [{listings: [{constraint: South}]}, {listings: [{constraint: City}]}]
        status: fail
      - name: a node that only the Level 2 area lists
        given:
          parent: South
          parent_area: {node_count: 1}
          area_nodes: [{listings: [{constraint: City}]}]
        status: fail
      - {given: {parent: South, parent_area: {node_count: 0}}, status: not_applicable}
      - {given: {parent: NONE}, status: not_applicable}
---
paragraph: C.2.2.2(e)
title: Level 2 maximums leave room for the parent's minimum
for_each: constraints
where: >-
  ANY[c.node_count > 0 FOR c IN children]
  AND ALL[ANY[y.node_area.parent = name FOR y IN x.listings] FOR x IN area_nodes]
  AND (node_count > 0 OR NEEDS["the Level 1 area's own rows in the nodes table"])
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      Where Level 2 areas cover every node of their parent, their maximums add up to at least the
      parent's minimum. An area with no maximum leaves unlimited room.
    check: >-
      ANY[NOT EXISTS[c.maximum_mw] FOR c IN children]
      OR SUM[c.maximum_mw FOR c IN children] ≥ minimum_mw
    actual: SUM[c.maximum_mw FOR c IN children]
    expected: minimum_mw
    relation: at least
    message: >-
      The Level 2 areas cover all of {subject}, but their maximums add up to {actual}, below its
      minimum of {expected}.
    examples:
      - given:
          name: South
          minimum_mw: 300
          children: &two [{node_count: 1, maximum_mw: 100}, {node_count: 1, maximum_mw: 200}]
          area_nodes: &covered
            - listings: [{node_area: {parent: NONE}}, {node_area: {parent: South}}]
        status: pass
      - given: {name: South, minimum_mw: 300.001, children: *two, area_nodes: *covered}
        status: fail
      - given:
          name: South
          minimum_mw: 900
          children: [{node_count: 1, maximum_mw: 100}, {node_count: 0, maximum_mw: NONE}]
          area_nodes: *covered
        status: pass
      - name: one node lies in no Level 2 area
        given:
          name: South
          children: *two
          area_nodes:
            - listings: [{node_area: {parent: South}}]
            - listings: [{node_area: {parent: NONE}}]
        status: not_applicable
      - given: {name: South, children: *two, area_nodes: [{listings: [{node_area: {parent: NONE}}]}]}
        status: not_applicable
      - {given: {children: [{node_count: 0}], area_nodes: []}, status: not_applicable}
      - {given: {minimum_mw: 900, children: *two, area_nodes: []}, status: not_checked}
