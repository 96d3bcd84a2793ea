paragraph: F.8.2.3(i)
title: A violation costs its price times its size
for_each: auction
where: NOT satisfiable
versions:
  - from: 2023-10-02
    modification: SEM-23-079
    basis: text
    summary: >-
      Each violation is charged at the constraint's published prices. Steps fill cheapest first,
      the last has no limit, and shortfall counts from the Net Required Quantity.
    define:
      - charged_price = step_price
    formula: notional_cost = violation_cost
    examples:
      - {given: {satisfiable: no, violation_cost: 4000000}, published: 4000000, status: pass}
      - {given: {satisfiable: no, violation_cost: 4000000}, published: 3000000, status: fail}
      - {given: {satisfiable: yes}, status: not_applicable}
      - {row_of: violation_prices, given: {step_price: 200000}, expect: {charged_price: 200000}}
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
