paragraph: F.4.1.8D(a)
title: An adjusted maximum covers what is already awarded
for_each: constraints
where: EXISTS[adjusted_maximum_mw]
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: After an adjustment, the Maximum Quantity is at least the area's Awarded Capacity.
    check: adjusted_MQ ≥ area_awarded_mw − MW_TOL
    actual: adjusted_MQ
    expected: area_awarded_mw
    relation: at least
    message: The adjusted maximum for {subject}, {actual}, is below the {expected} already awarded.
    examples:
      - {given: {adjusted_maximum_mw: 69.9995, area_awarded_mw: 70}, status: pass}
      - {given: {adjusted_maximum_mw: 69.9994, area_awarded_mw: 70}, status: fail}
      - name: a maximum of zero that F.4.1.8C, read literally, calls for
        given: {adjusted_maximum_mw: 0, adjustment_due: 0, area_awarded_mw: 70}
        status: fail
      - {given: {area_awarded_mw: 70}, status: not_applicable}
---
paragraph: F.4.1.8D(b)
title: Level 2 areas stay consistent with an adjusted parent
for_each: constraints
where: EXISTS[adjusted_maximum_mw] AND level = 1
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      The Code leaves consistency undefined. It is taken to mean that no Level 2 Required or
      Maximum Quantity exceeds the adjusted maximum of the Level 1 area.
    check: >-
      ALL[MAX[c.RQ, DEFAULT[c.adjusted_MQ, c.RQ]] ≤ adjusted_MQ + MW_TOL FOR c IN children]
    actual: MAX[MAX[c.RQ, DEFAULT[c.adjusted_MQ, c.RQ]] FOR c IN children]
    expected: adjusted_MQ
    relation: at most
    message: >-
      A Level 2 area inside {subject} has a Required or Maximum Quantity of {actual}, above the
      adjusted maximum of {expected}.
    examples:
      - given:
          level: 1
          adjusted_maximum_mw: 70
          children: [{RQ: 10, adjusted_MQ: 70.0005}, {RQ: 70, adjusted_MQ: NONE}]
        status: pass
      - given:
          level: 1
          adjusted_maximum_mw: 70
          children: [{RQ: 10, adjusted_MQ: 70.0006}, {RQ: 10, adjusted_MQ: 20}]
        status: fail
      - given: {level: 1, adjusted_maximum_mw: 70, children: [{RQ: 71, adjusted_MQ: 20}]}
        status: fail
      - name: a Required Quantity can be negative
        given: {level: 1, adjusted_maximum_mw: -1, children: [{RQ: -30, adjusted_MQ: NONE}]}
        status: pass
      - {given: {level: 2, adjusted_maximum_mw: 70}, status: not_applicable}
      - {given: {level: 1}, status: not_applicable}
---
paragraph: F.4.1.8D(c)
title: Level 2 maximums add up to the parent's
for_each: constraints
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      After an adjustment, the Level 2 Maximum Quantities add up to at least the Level 1 figure.
      An area with no maximum is unlimited.
    define:
      - any_adjusted = ANY[EXISTS[c.adjusted_maximum_mw] FOR c IN constraints]
      - bound_by_adjustment = any_adjusted
    where: bound_by_adjustment AND COUNT[TRUE FOR c IN children] > 0 AND EXISTS[adjusted_MQ]
    check: >-
      ANY[NOT EXISTS[c.adjusted_MQ] FOR c IN children]
      OR SUM[c.adjusted_MQ FOR c IN children] ≥ adjusted_MQ − MW_TOL
    actual: SUM[c.adjusted_MQ FOR c IN children]
    expected: adjusted_MQ
    relation: at least
    message: >-
      After the adjustment, the Level 2 maximums inside {subject} add up to {actual}, below its
      own maximum of {expected}.
    examples:
      - given: {any_adjusted: yes, MQ: 100.0005, children: &two [{adjusted_maximum_mw: 30}, {MQ: 70}]}
        status: pass
      - {given: {any_adjusted: yes, MQ: 100.0006, children: *two}, status: fail}
      - name: the adjustment was made in another Level 1 area
        given: {constraints: &elsewhere [{}, {adjusted_maximum_mw: 0}], MQ: 100, children: [{MQ: 30}]}
        status: fail
      - given: {any_adjusted: yes, MQ: 100, children: [{adjusted_maximum_mw: 30}, {MQ: NONE}]}
        status: pass
      - {given: {constraints: [{}], MQ: 100, children: [{MQ: 30}]}, status: not_applicable}
      - {given: {any_adjusted: yes, MQ: NONE, children: *two}, status: not_applicable}
      - {given: {any_adjusted: yes, adjusted_maximum_mw: 100, children: []}, status: not_applicable}
    readings:
      every-level-1:
        default: true
        summary: Once any maximum is adjusted, this holds for each Level 1 constraint.
      adjusted-family:
        summary: It holds only where the Level 1 area, or one inside it, was adjusted.
        define:
          - >-
            bound_by_adjustment = EXISTS[adjusted_maximum_mw]
            OR ANY[EXISTS[c.adjusted_maximum_mw] FOR c IN children]
        examples:
          - {given: {MQ: 100, children: *two}, status: pass}
          - {given: {adjusted_maximum_mw: 100, children: [{MQ: 30}]}, status: fail}
          - {given: {constraints: *elsewhere, MQ: 100, children: [{MQ: 30}]}, status: not_applicable}
