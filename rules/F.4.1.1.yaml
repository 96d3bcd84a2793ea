paragraph: F.4.1.1(a)
title: Required Quantity
for_each: constraints
versions:
  - basis: text
    summary: The minimum, less capacity that will run without taking part in the auction.
    formula: RQ = minimum_mw − non_participating_mw
    examples:
      - {given: {minimum_mw: 500, non_participating_mw: 40}, expect: 460, published: 460.0005, status: pass}
      - {given: {minimum_mw: 500, non_participating_mw: 40}, published: 500, status: fail}
---
paragraph: F.4.1.1(b)
title: Total capacity qualified in the area
for_each: constraints
where: all_placed
versions:
  - basis: text
    summary: >-
      The Gross De-Rated Capacity (Total) of the area's units, added up. A unit's total is taken
      to be its existing capacity plus its new capacity as published, or else as recomputed. A
      total that was added up before the new capacities were rounded is right too.
    define:
      - GDRCT = GDRCE + (IF GIVEN[PUBLISHED[GDRCN]] THEN PUBLISHED[GDRCN] ELSE GDRCN)
      - unit_qualified_mw = SUM[g.GDRCT FOR g IN qualified]
      # A qualified unit that the units table lacks makes this unknown: its area cannot be told.
      - all_placed = ALL[EXISTS[g.market_unit] FOR g IN qualification]
      - unrounded_total_mw = SUM[SUM[g.GDRCE + g.GDRCN FOR g IN u.qualified] FOR u IN area_units]
    formula: >-
      qualified_total_mw = IF GIVEN[PUBLISHED[qualified_total_mw] − unrounded_total_mw]
      AND ABS[PUBLISHED[qualified_total_mw] − unrounded_total_mw] ≤ MW_TOL
      THEN unrounded_total_mw ELSE SUM[u.unit_qualified_mw FOR u IN area_units]
    examples:
      - given:
          qualification: [{market_unit: {}}]
          area_units: &units
            - qualified: [{GDRCE: 100, GDRCN: 20}, {GDRCE: 5, GDRCN: 0}]
            - qualified: [{GDRCE: 0, GDRCN: 29.9996, "PUBLISHED[GDRCN]": 30}]
        published: 155
        status: pass
      - {given: {all_placed: yes, area_units: *units}, published: 155.002, status: fail}
      - {given: {all_placed: yes, area_units: *units}, published: 154.9991, status: pass}
      - {given: {all_placed: yes, area_units: *units}, published: 154.999, status: fail}
      - {given: {area_units: *units}, expect: 155}
      - {given: {area_units: *units}, published: 150, expect: 155}
      - name: new capacity that is published, but cannot be recomputed
        given: {all_placed: yes, area_units: [{qualified: [{GDRCE: 50, "PUBLISHED[GDRCN]": 40}]}]}
        published: 100
        status: fail
      - {given: {area_units: *units, constraints: [{}]}, published: 155, expect: 154.9996}
      - given: {qualification: [{market_unit: {}}, {}], area_units: *units}
        published: 155
        status: not_checked
---
paragraph: F.4.1.1(b)
part: nested
title: An area qualified at least what the areas inside it did
for_each: constraints
where: COUNT[TRUE FOR c IN children] > 0
versions:
  - basis: text
    warns: true
    summary: Units in a Level 2 area also count towards its parent.
    check: >-
      PUBLISHED[qualified_total_mw]
      ≥ SUM[PUBLISHED[c.qualified_total_mw] − MW_TOL FOR c IN children] − MW_TOL
    actual: PUBLISHED[qualified_total_mw]
    expected: SUM[PUBLISHED[c.qualified_total_mw] FOR c IN children]
    relation: at least
    message: "{subject} is said to have qualified {actual}, but the areas inside it have {expected}."
    examples:
      - given:
          "PUBLISHED[qualified_total_mw]": 69.9985
          children: &parts
            - {"PUBLISHED[qualified_total_mw]": 50}
            - {"PUBLISHED[qualified_total_mw]": 20}
        status: pass
      - {given: {"PUBLISHED[qualified_total_mw]": 69.998, children: *parts}, status: fail}
      - given: {"PUBLISHED[qualified_total_mw]": 9, children: [{"PUBLISHED[qualified_total_mw]": 50}]}
        status: fail
      - {given: {children: []}, status: not_applicable}
---
paragraph: F.4.1.1(c)
title: Shortfall of qualified capacity
for_each: constraints
versions:
  - basis: text
    summary: How far the total in (b) lies below the Required Quantity, if it does.
    formula: total_shortfall_mw = MAX[0, RQ − qualified_total_mw]
    always: total_shortfall_mw ≥ 0
    examples:
      - {given: {RQ: 460, qualified_total_mw: 400}, expect: 60, published: 60, status: pass}
      - {given: {RQ: 460, qualified_total_mw: 460}, expect: 0}
      - {given: {RQ: 460, qualified_total_mw: 500}, expect: 0, published: 40, status: fail}
---
paragraph: F.4.1.1(d)
title: Existing capacity qualified in the area
for_each: constraints
where: all_placed
versions:
  - basis: text
    summary: The Gross De-Rated Capacity (Existing) of the area's units, added up.
    define:
      - unit_existing_mw = SUM[g.GDRCE FOR g IN qualified]
    formula: qualified_existing_mw = SUM[u.unit_existing_mw FOR u IN area_units]
    examples:
      - given:
          all_placed: yes
          area_units: &units [{qualified: [{GDRCE: 100}, {GDRCE: 5}]}, {qualified: [{GDRCE: 7}]}]
        expect: 112
        published: 112
        status: pass
      - {given: {all_placed: yes, area_units: *units}, published: 105, status: fail}
      - name: a qualified unit whose area cannot be told
        given: {qualification: [{}], area_units: *units}
        published: 112
        status: not_checked
---
paragraph: F.4.1.1(d)
part: within-total
title: An area's existing capacity is part of its total
for_each: constraints
versions:
  - basis: text
    warns: true
    summary: The published existing capacity lies between nothing and the published total.
    check: 0 ≤ PUBLISHED[qualified_existing_mw] ≤ PUBLISHED[qualified_total_mw] + MW_TOL
    actual: PUBLISHED[qualified_existing_mw]
    expected: PUBLISHED[qualified_total_mw]
    relation: at most
    message: >-
      {subject} is said to have qualified {actual} of existing capacity, out of a total of {expected}.
    examples:
      - {given: {"PUBLISHED[qualified_existing_mw]": 0, "PUBLISHED[qualified_total_mw]": 9}, status: pass}
      - given: {"PUBLISHED[qualified_existing_mw]": 9.0005, "PUBLISHED[qualified_total_mw]": 9}
        status: pass
      - given: {"PUBLISHED[qualified_existing_mw]": 9.001, "PUBLISHED[qualified_total_mw]": 9}
        status: fail
      - {given: {"PUBLISHED[qualified_existing_mw]": -0.001}, status: fail}
---
paragraph: F.4.1.1(e)
title: Shortfall of qualified existing capacity
for_each: constraints
versions:
  - basis: text
    summary: How far the total in (d) lies below the Required Quantity, if it does.
    formula: existing_shortfall_mw = MAX[0, RQ − qualified_existing_mw]
    always: existing_shortfall_mw ≥ 0
    examples:
      - {given: {RQ: 460, qualified_existing_mw: 300}, expect: 160, published: 160, status: pass}
      - {given: {RQ: 460, qualified_existing_mw: 460}, expect: 0}
      - {given: {RQ: 460, qualified_existing_mw: 500}, expect: 0, published: 40, status: fail}
---
paragraph: F.4.1.1(f)
title: Capacity already awarded in the area
for_each: constraints
versions:
  - basis: text
    summary: The area's Awarded Capacity is what its units hold for the year, added up.
    define:
      - contributed_mw = SUM[u.previously_awarded_mw FOR u IN contributors]
    check: ABS[area_awarded_mw − contributed_mw] ≤ MW_TOL
    actual: area_awarded_mw
    expected: contributed_mw
    message: The Awarded Capacity for {subject} is given as {actual}, but its units hold {expected}.
    examples:
      - given:
          area_awarded_mw: 70.0005
          contributors: &units [{previously_awarded_mw: 50}, {previously_awarded_mw: 20}]
        status: pass
      - {given: {area_awarded_mw: 69.9994, contributors: *units}, status: fail}
---
paragraph: F.4.1.1(f)
part: nested
title: An area holds at least what the areas inside it hold
for_each: constraints
versions:
  - basis: text
    warns: true
    summary: >-
      Units in a Level 2 area also count towards its parent. Which figure is wrong can be told
      only from the units' own awards.
    check: area_awarded_mw ≥ SUM[c.area_awarded_mw − MW_TOL FOR c IN children] − MW_TOL
    actual: area_awarded_mw
    expected: SUM[c.area_awarded_mw FOR c IN children]
    relation: at least
    message: >-
      {subject} is given {actual} of Awarded Capacity, but the areas inside it hold {expected}.
    examples:
      - given: {area_awarded_mw: 69.9985, children: &parts [{area_awarded_mw: 50}, {area_awarded_mw: 20}]}
        status: pass
      - {given: {area_awarded_mw: 69.998, children: *parts}, status: fail}
      - {given: {area_awarded_mw: 0, children: []}, status: pass}
---
paragraph: F.4.1.1(g)
title: Maximum Quantity
for_each: constraints
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      The maximum, less capacity that will run without taking part in the auction. The Code's
      term also covers the figure as adjusted under F.4.1.8C, so either may be published. Where
      the maximum is left empty, a published quantity stands in; with none published, there is none.
    formula: >-
      MQ = IF EXISTS[maximum_mw] THEN maximum_mw − non_participating_mw
      ELSE IF (GIVEN[PUBLISHED[MQ]] OR (GIVEN[PUBLISHED[NMQ]] AND NOT EXISTS[adjusted_maximum_mw]))
      AND NOT maximum_is_none
      THEN NEEDS["the maximum behind the published figure"] ELSE NONE
    compare_where: >-
      NOT EXISTS[adjusted_maximum_mw] OR NOT GIVEN[PUBLISHED[MQ]]
      OR ABS[PUBLISHED[MQ] − adjusted_maximum_mw] > MW_TOL
    examples:
      - given: {maximum_mw: 900, non_participating_mw: 40, adjusted_maximum_mw: 70}
        published: 70.0005
        status: not_applicable
      - given: {maximum_mw: 900, non_participating_mw: 40, adjusted_maximum_mw: 70}
        published: 69.999
        status: fail
      - {given: {maximum_mw: 900, non_participating_mw: 40}, expect: 860, published: 860, status: pass}
      - {given: {maximum_mw: 900, non_participating_mw: 40}, published: 900, status: fail}
      - {given: {maximum_mw: NONE}, expect: NONE, status: not_applicable}
      - {given: {maximum_mw: NONE, adjusted_maximum_mw: 70}, status: not_applicable}
      - {given: {maximum_mw: NONE, maximum_is_none: no}, published: 60, status: not_checked}
      - {given: {maximum_mw: NONE, maximum_is_none: yes}, published: 60, status: fail}
      - {given: {maximum_mw: NONE, maximum_is_none: no, "PUBLISHED[NMQ]": 60}, status: not_checked}
      - given: {maximum_mw: NONE, maximum_is_none: no, adjusted_maximum_mw: 70, "PUBLISHED[NMQ]": 0}
        status: not_applicable
