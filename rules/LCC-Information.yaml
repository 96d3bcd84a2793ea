paragraph: LCC-Information
title: Locational Capacity Constraint Information
for_each: constraints
versions:
  - basis: text
    summary: >-
      The information holds the constraint's name, Required Quantity and level, and the parent of
      a Level 2 constraint. An empty maximum means that there is none, so it is never missing.
    check: EXISTS[name] AND EXISTS[RQ] AND (level ≠ 2 OR EXISTS[parent]) AND EXISTS[level]
    message: The information for {subject} lacks its name or its parent.
    examples:
      - {given: {name: North, RQ: 460, level: 1, parent: NONE}, status: pass}
      - {given: {name: City, RQ: 460, level: 2, parent: South}, status: pass}
      - {given: {name: City, RQ: 460, level: 2, parent: NONE}, status: fail}
      - {given: {name: NONE, RQ: 460, level: 1}, status: fail}
      - {given: {name: North, level: 1}, status: not_checked}
      - {given: {name: City, RQ: 460, parent: South}, status: not_checked}
---
paragraph: LCC-Information
part: prices
title: Locational Capacity Constraint Information includes violation prices
for_each: constraints
where: COUNT[TRUE FOR s IN violation_prices] > 0 OR NEEDS["rows in the violation prices table"]
versions:
  - from: 2023-10-02
    modification: SEM-23-079
    basis: text
    summary: There are prices for violating the Required Quantity, and any Maximum Quantity.
    check: >-
      ANY[s.bound = "required" FOR s IN steps]
      AND (ANY[s.bound = "maximum" FOR s IN steps] OR NOT EXISTS[adjusted_MQ])
    message: >-
      The information for {subject} has no price for violating its
      {IF ANY[s.bound = "required" FOR s IN steps] THEN "Maximum" ELSE "Required"} Quantity.
    examples:
      - {given: {violation_prices: [{}], steps: [{bound: required}, {bound: maximum}], adjusted_MQ: 860}, status: pass}
      - {given: {violation_prices: [{}], steps: [{bound: required}], adjusted_MQ: NONE}, status: pass}
      - {given: {violation_prices: [{}], steps: [{bound: required}], adjusted_MQ: 860}, status: fail}
      - {given: {violation_prices: [{}], steps: [{bound: maximum}], adjusted_MQ: 860}, status: fail}
      - {given: {violation_prices: [], steps: [], adjusted_MQ: 860}, status: not_checked}
