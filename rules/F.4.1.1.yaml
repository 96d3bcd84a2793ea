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
      to be its existing capacity plus its new capacity as published, or else as recomputed.
    define:
      - GDRCT = GDRCE + (IF GIVEN[PUBLISHED[GDRCN]] THEN PUBLISHED[GDRCN] ELSE GDRCN)
      - unit_qualified_mw = SUM[g.GDRCT FOR g IN qualified]
      # A qualified unit that the units table lacks makes this unknown: its area cannot be told.
      - all_placed = ALL[EXISTS[g.market_unit] FOR g IN qualification]
    formula: qualified_total_mw = SUM[u.unit_qualified_mw FOR u IN area_units]
    examples:
      - given:
          qualification: [{market_unit: {}}]
          area_units: &units
            - qualified: [{GDRCE: 100, GDRCN: 20}, {GDRCE: 5, GDRCN: 0}]
            - qualified: [{GDRCE: 0, GDRCN: 29.9996, "PUBLISHED[GDRCN]": 30}]
        expect: 155
        published: 155
        status: pass
      - {given: {all_placed: yes, area_units: *units}, published: 155.002, status: fail}
      - given: {qualification: [{market_unit: {}}, {}], area_units: *units}
        published: 155
        status: not_checked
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
paragraph: F.4.1.1(g)
title: Maximum Quantity
for_each: constraints
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      The maximum, less capacity that will run without taking part in the auction. The Code's
      term also covers the figure as adjusted under F.4.1.8C, so either may be published.
    formula: MQ = IF EXISTS[maximum_mw] THEN maximum_mw − non_participating_mw ELSE NONE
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
