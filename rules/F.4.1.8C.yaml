paragraph: F.4.1.8C
title: An adjustment takes the maximum to zero
for_each: constraints
where: EXISTS[adjusted_maximum_mw]
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: >-
      The Regulatory Authorities may close an area by adjusting its Maximum Quantity. The adjusted
      figure then replaces the one from F.4.1.1(g). Their notice and reasons are not checked.
    define:
      - adjusted_MQ = DEFAULT[adjusted_maximum_mw, MQ]
      - adjustment_due = area_awarded_mw
    check: ABS[adjusted_maximum_mw − adjustment_due] ≤ MW_TOL
    actual: adjusted_maximum_mw
    expected: adjustment_due
    message: The maximum for {subject} was adjusted to {actual}, but only {expected} is allowed.
    examples:
      - given: {adjusted_maximum_mw: 70.0005, area_awarded_mw: 70, MQ: 860}
        expect: {adjusted_MQ: 70.0005}
        status: pass
      - {given: {adjusted_maximum_mw: 69.9994, area_awarded_mw: 70}, status: fail}
      - {given: {MQ: 860}, expect: {adjusted_MQ: 860}, status: not_applicable}
    readings:
      nothing-left:
        default: true
        summary: >-
          What is left to auction becomes zero, so the adjusted maximum equals Awarded Capacity,
          as F.4.1.8D(a) demands.
      literally-zero:
        summary: The Maximum Quantity itself becomes zero.
        define:
          - adjustment_due = 0
        examples:
          - {given: {adjusted_maximum_mw: 0.0005, area_awarded_mw: 70}, status: pass}
          - {given: {adjusted_maximum_mw: 70, area_awarded_mw: 70}, status: fail}
