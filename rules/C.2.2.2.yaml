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
    check: >-
      minimum_mw ≥ 0 AND (IF EXISTS[maximum_mw] THEN maximum_mw ≥ minimum_mw
      ELSE NOT EXISTS[MQ] OR NEEDS["the maximum behind the published figure"])
    actual: IF minimum_mw < 0 THEN minimum_mw ELSE maximum_mw
    expected: MAX[0, minimum_mw]
    relation: at least
    message: >-
      The {IF minimum_mw < 0 THEN "minimum" ELSE "maximum"} for {subject} is {actual}, but it must
      be at least {IF minimum_mw < 0 THEN "" ELSE "its minimum of "}{expected}.
    examples:
      - {given: {minimum_mw: 100, maximum_mw: 100}, status: pass}
      - {given: {minimum_mw: 100, maximum_mw: 99.999}, status: fail}
      - {given: {minimum_mw: 0, maximum_mw: NONE}, status: pass}
      - {given: {minimum_mw: -0.001, maximum_mw: NONE}, status: fail}
      - {given: {minimum_mw: 0, maximum_mw: NONE, MQ: 60}, status: not_checked}
      - {given: {minimum_mw: 0, maximum_mw: NONE, adjusted_maximum_mw: 70, area_awarded_mw: 70}, status: pass}
    readings:
      maximum-optional:
        default: true
        summary: An area may go without a maximum, as areas do in practice.
      maximum-required:
        summary: The paragraph asks for both figures, so an area without a maximum is a breach.
        check: >-
          minimum_mw ≥ 0 AND (IF EXISTS[maximum_mw] THEN maximum_mw ≥ minimum_mw
          ELSE EXISTS[MQ] AND NEEDS["the maximum behind the published figure"])
        examples:
          - {given: {minimum_mw: 0, maximum_mw: 0}, status: pass}
          - {given: {minimum_mw: 100, maximum_mw: 101}, status: pass}
          - {given: {minimum_mw: 100, maximum_mw: 99.999}, status: fail}
          - {given: {minimum_mw: -0.001, maximum_mw: 5}, status: fail}
          - {given: {minimum_mw: 0, maximum_mw: NONE}, status: fail}
          - given: {minimum_mw: 0, maximum_mw: NONE, adjusted_maximum_mw: 70, area_awarded_mw: 70}
            status: fail
          - {given: {minimum_mw: 0, maximum_mw: NONE, MQ: 60}, status: not_checked}
---
paragraph: C.2.2.2(c)
part: published
title: A published maximum is not below the published requirement
for_each: constraints
where: published_bounds_only
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      The same capacity is taken from the minimum and the maximum, so the quantities keep their
      order, gross and net. Only an adjustment under F.4.1.8C can upset it.
    define:
      - >-
        published_bounds_only = NOT (GIVEN[minimum_mw] AND GIVEN[maximum_mw])
        AND NOT EXISTS[adjusted_maximum_mw] AND (GIVEN[MQ] OR GIVEN[NMQ])
    check: IF GIVEN[MQ] AND GIVEN[RQ] THEN MQ ≥ RQ − MW_TOL ELSE NMQ ≥ NRQ − MW_TOL
    excused: NMQ ≤ MW_TOL AND NEEDS["the adjusted maximum, if the area was closed"]
    actual: IF GIVEN[MQ] AND GIVEN[RQ] THEN MQ ELSE NMQ
    expected: IF GIVEN[MQ] AND GIVEN[RQ] THEN RQ ELSE NRQ
    relation: at least
    message: The maximum quantity for {subject} is {actual}, below the {expected} required there.
    examples:
      - {given: {MQ: 99.9995, RQ: 100}, status: pass}
      - {given: {MQ: 99.999, RQ: 100, NMQ: 5, NRQ: 5, minimum_mw: 100}, status: fail}
      - {given: {NMQ: 39.9995, NRQ: 40, RQ: 100}, status: pass}
      - {given: {NMQ: 39.999, NRQ: 40, area_floor: 0}, status: fail}
      - name: nothing is left to auction, as after an adjustment
        given: {NMQ: 0.0005, NRQ: 40}
        status: not_checked
      - {given: {maximum_mw: 100, MQ: 50, RQ: 80, NMQ: 30}, status: fail}
      - {given: {MQ: 50, NMQ: 30, NRQ: 80}, status: fail}
      - {given: {minimum_mw: 100, maximum_mw: 90, NMQ: 90}, status: not_applicable}
      - {given: {adjusted_maximum_mw: 70, MQ: 70, RQ: 100}, status: not_applicable}
      - {given: {MQ: NONE, RQ: 100, NRQ: 100}, status: not_applicable}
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
      ANY[NOT EXISTS[c.maximum_mw] AND NOT EXISTS[c.MQ] FOR c IN children]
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
      - name: a later adjustment gives an area no maximum under this paragraph
        given:
          name: South
          minimum_mw: 900
          children: [{node_count: 1, maximum_mw: NONE, adjusted_maximum_mw: 70, area_awarded_mw: 70}]
          area_nodes: *covered
        status: pass
      - name: a maximum that is known only from the published Maximum Quantity
        given:
          name: South
          minimum_mw: 900
          children: [{node_count: 1, maximum_mw: NONE, MQ: 60}]
          area_nodes: *covered
        status: not_checked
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
