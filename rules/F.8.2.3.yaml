paragraph: F.8.2.3(i)
title: A violation costs its price times its size
for_each: auction
where: NOT satisfiable OR GIVEN[PUBLISHED[notional_cost]]
versions:
  - from: 2023-10-02
    modification: SEM-23-079
    basis: text
    summary: >-
      Each violation is charged at the constraint's published prices. Steps fill cheapest first,
      the last has no limit, and shortfall counts from the Net Required Quantity.
    define:
      - charged_price = step_price
    # An area that clears all it can violates nothing, so its shortfall may be charged or not.
    formula: notional_cost = IF satisfiable AND PUBLISHED[notional_cost] = 0 THEN 0 ELSE violation_cost
    examples:
      - {given: {satisfiable: no, violation_cost: 4000000}, published: 4000000, status: pass}
      - {given: {satisfiable: no, violation_cost: 4000000}, published: 3000000, status: fail}
      - {given: {satisfiable: yes}, status: not_applicable}
      - {given: {satisfiable: yes, violation_cost: 0}, published: 999, status: fail}
      - {given: {satisfiable: yes, violation_cost: 70}, published: 0, status: pass}
      - {given: {satisfiable: yes, violation_cost: 70}, published: 70, status: pass}
      - {given: {satisfiable: no, violation_cost: 70}, published: 0, status: fail}
      - {given: {satisfiable: no, violation_cost: 70}, status: not_checked}
      - {row_of: violation_prices, given: {step_price: 200000}, expect: {charged_price: 200000}}
---
paragraph: F.8.2.3(i)
part: measure
title: The size and cost of violations
for_each: auction
versions:
  - basis: text
    summary: >-
      Shortfall counts from the Net Required Quantity and excess from the Net Maximum Quantity, each
      taken to the nearest 0.001 MW. Price steps fill cheapest first, and the dearest has no limit.
    define:
      - area_taken_mw = SUM[SUM[p.cleared FOR p IN u.pairs] FOR u IN area_units]
      - >-
        area_short_mw = IF EXISTS[area_floor]
        THEN MAX[0, CEILING[area_floor − 0.0005, 0.001] − area_taken_mw] ELSE 0
      - >-
        area_over_mw = IF EXISTS[area_ceiling]
        THEN MAX[0, area_taken_mw − FLOOR[area_ceiling + 0.0005, 0.001]] ELSE 0
      # Charge the whole violation at one step's price, then give back what cheaper steps save.
      # That is the true cost for the step in which the violation ends, and less for any other.
      - >-
        cost_by_step = IF EXISTS[charged_price] THEN charged_price
        × (IF bound = "required" THEN step_area.area_short_mw ELSE step_area.area_over_mw)
        − SUM[MAX[0, charged_price − s.charged_price] × s.step_mw
        FOR s IN step_area.steps WHERE s.bound = bound] ELSE NONE
      - >-
        area_short_cost = IF GIVEN[violation_prices] THEN MAX[s.cost_by_step FOR s IN steps
        WHERE s.bound = "required" AND EXISTS[s.charged_price]] ELSE NONE
      - >-
        area_over_cost = IF GIVEN[violation_prices] THEN MAX[s.cost_by_step FOR s IN steps
        WHERE s.bound = "maximum" AND EXISTS[s.charged_price]] ELSE NONE
      - >-
        violation_cost = IF GIVEN[constraints] THEN SUM[DEFAULT[a.area_short_cost, 0]
        + DEFAULT[a.area_over_cost, 0] FOR a IN constraints] ELSE 0
      - >-
        unpriced_mw = IF GIVEN[constraints]
        THEN SUM[(IF EXISTS[a.area_short_cost] THEN 0 ELSE a.area_short_mw)
        + (IF EXISTS[a.area_over_cost] THEN 0 ELSE a.area_over_mw) FOR a IN constraints] ELSE 0
    examples:
      - row_of: constraints
        given:
          area_floor: 100.0005
          area_ceiling: NONE
          area_units: [{pairs: [{cleared: 30}, {cleared: 5}]}, {pairs: [{cleared: 15}]}]
        expect: {area_taken_mw: 50, area_short_mw: 50, area_over_mw: 0, area_short_cost: NONE,
                 area_over_cost: NONE}
      - row_of: constraints
        given: {area_floor: 20, area_ceiling: 39.9995, area_taken_mw: 50}
        expect: {area_short_mw: 0, area_over_mw: 10}
      - row_of: constraints
        given: {area_floor: NONE, area_ceiling: 60, area_taken_mw: 50}
        expect: {area_short_mw: 0, area_over_mw: 0}
      - name: 50 MW short is 20 MW at 1,000 and 30 MW at 3,000
        row_of: violation_prices
        given:
          bound: required
          charged_price: 3000
          step_area: &area
            area_short_mw: 50
            area_over_mw: 2
            steps:
              - {bound: required, charged_price: 1000, step_mw: 20}
              - {bound: required, charged_price: 3000, step_mw: 10}
              - {bound: maximum, charged_price: 500, step_mw: 1}
              - {bound: maximum, charged_price: 700, step_mw: 1}
        expect: {cost_by_step: 110000}
      - row_of: violation_prices
        given: {bound: maximum, charged_price: 500, step_area: *area}
        expect: {cost_by_step: 1000}
      - {row_of: violation_prices, given: {charged_price: NONE}, expect: {cost_by_step: NONE}}
      - row_of: constraints
        given:
          violation_prices: []
          steps:
            - {bound: required, charged_price: 1000, cost_by_step: 50000}
            - {bound: required, charged_price: 3000, cost_by_step: 110000}
            - {bound: maximum, charged_price: 500, cost_by_step: 1000}
            - {bound: maximum, charged_price: 700, cost_by_step: 1200}
            - {bound: required, charged_price: NONE}
            - {bound: maximum, charged_price: NONE}
        expect: {area_short_cost: 110000, area_over_cost: 1200}
      - row_of: constraints
        given:
          violation_prices: []
          steps: [{bound: maximum, charged_price: 500, cost_by_step: 1000}]
        expect: {area_short_cost: NONE}
      - given:
          constraints:
            - {area_short_cost: 900, area_short_mw: 9, area_over_cost: NONE, area_over_mw: 4}
            - {area_short_cost: NONE, area_short_mw: 3, area_over_cost: 50, area_over_mw: 1}
        expect: {violation_cost: 950, unpriced_mw: 7}
      - {given: {}, expect: {violation_cost: 0, unpriced_mw: 0}}
---
paragraph: F.8.2.3(ii)
title: Violation prices are high enough to deter
for_each: auction
where: COUNT[TRUE FOR s IN violation_prices] > 0 AND satisfiable
versions:
  - from: 2023-10-02
    modification: SEM-23-079
    basis: text
    summary: Where the constraints can all be met, paying to violate them never does better.
    check: gain_from_violating ≤ WELFARE_TOL
    actual: gain_from_violating
    expected: 0
    relation: at most
    message: >-
      The violation prices are too low. The constraints can all be met, yet paying to violate
      them would gain {actual}.
    examples:
      - {given: {violation_prices: [{}], satisfiable: yes, gain_from_violating: 1}, status: pass}
      - {given: {violation_prices: [{}], satisfiable: yes, gain_from_violating: 1.01}, status: fail}
      - {given: {violation_prices: [{}], satisfiable: no}, status: not_applicable}
      - {given: {violation_prices: [], satisfiable: yes}, status: not_applicable}
---
paragraph: F.8.2.3(iii)
title: Violations are kept to the least
for_each: auction
where: violation_allowed AND (lawful OR NEEDS["an allocation that keeps the other rules"])
aims:
  1: minimise IF satisfiable THEN 0 ELSE unpriced_mw
versions:
  - basis: assumed
    summary: >-
      The software could, if it had the feature, violate constraints that no allocation meets. No
      prices were published, so the MW violated are taken to be minimised.
    define:
      - violation_allowed = NOT satisfiable
    check: unpriced_mw ≤ best_unpriced_mw + MW_TOL
    actual: unpriced_mw
    expected: best_unpriced_mw
    relation: at most
    message: The constraints are violated by {actual}, but {expected} would have been enough.
    examples:
      - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.0005, best_unpriced_mw: 20}
        status: pass
      - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.001, best_unpriced_mw: 20}
        status: fail
      - {given: {satisfiable: yes, lawful: yes}, status: not_applicable}
      - {given: {satisfiable: no, lawful: no, unpriced_mw: 9, best_unpriced_mw: 5}, status: not_checked}
  - from: 2023-10-02
    modification: SEM-23-079
    basis: text
    summary: >-
      Where no allocation meets the constraints, the cost of violating them joins the welfare
      calculation. MW violated on bounds that have no price are taken to be minimised first.
    define:
      - violation_allowed = NOT satisfiable
    check: >-
      unpriced_mw ≤ best_unpriced_mw + MW_TOL
      AND (violation_cost ≤ best_violation_cost OR worth ≥ best_worth − WELFARE_TOL)
    message: >-
      The constraints are violated more than they need be: at a cost of {violation_cost} and
      {unpriced_mw} unpriced, where {best_violation_cost} and {best_unpriced_mw} would do.{IF
      unpriced_mw > best_unpriced_mw + MW_TOL THEN
      " That MW without a violation price are minimised first is assumed, not the Code's wording."
      ELSE ""}
    examples:
      - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.0005, best_unpriced_mw: 20,
                violation_cost: 900, best_violation_cost: 900, worth: 10, best_worth: 50}
        status: pass
      - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.001, best_unpriced_mw: 20,
                violation_cost: 0, best_violation_cost: 0}
        status: fail
      - name: a dearer violation that welfare pays for
        given: {satisfiable: no, lawful: yes, unpriced_mw: 0, best_unpriced_mw: 0,
                violation_cost: 901, best_violation_cost: 900, worth: 49, best_worth: 50}
        status: pass
      - given: {satisfiable: no, lawful: yes, unpriced_mw: 0, best_unpriced_mw: 0,
                violation_cost: 901, best_violation_cost: 900, worth: 48.99, best_worth: 50}
        status: fail
      - {given: {satisfiable: yes, lawful: yes}, status: not_applicable}
      - {given: {satisfiable: no, lawful: no, unpriced_mw: 9, best_unpriced_mw: 5}, status: not_checked}
    readings:
      with-welfare:
        default: true
        summary: The violation cost is deducted from welfare, and the difference is maximised.
      least-cost:
        summary: The violation cost is minimised first, and only then is welfare maximised.
        aims:
          1: minimise IF satisfiable THEN 0 ELSE unpriced_mw
          2: minimise IF satisfiable THEN 0 ELSE violation_cost
        check: >-
          unpriced_mw ≤ best_unpriced_mw + MW_TOL AND violation_cost ≤ best_violation_cost + WELFARE_TOL
        examples:
          - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.0005, best_unpriced_mw: 20,
                    violation_cost: 901, best_violation_cost: 900}
            status: pass
          - given: {satisfiable: no, lawful: yes, unpriced_mw: 20.001, best_unpriced_mw: 20,
                    violation_cost: 0, best_violation_cost: 0}
            status: fail
          - name: a dearer violation is a breach, whatever welfare it buys
            given: {satisfiable: no, lawful: yes, unpriced_mw: 0, best_unpriced_mw: 0,
                    violation_cost: 901.01, best_violation_cost: 900, worth: 99, best_worth: 50}
            status: fail
