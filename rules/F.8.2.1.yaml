paragraph: F.8.2.1(b)(i)
title: Net Required Quantity
for_each: constraints
versions:
  - basis: text
    summary: The Required Quantity less what is already awarded, and never negative.
    formula: NRQ = MAX[0, RQ − area_awarded_mw]
    always: NRQ ≥ 0
    examples:
      - {given: {RQ: 460, area_awarded_mw: 70}, expect: 390, published: 389.9995, status: pass}
      - {given: {RQ: 460, area_awarded_mw: 460}, expect: 0}
      - {given: {RQ: 460, area_awarded_mw: 500}, expect: 0, published: -40, status: fail}
---
paragraph: F.8.2.1(b)(i2)
title: Net Maximum Quantity
for_each: constraints
versions:
  - from: 2022-09-30
    modification: CMC_08_22
    basis: text
    summary: The Maximum Quantity, as adjusted, less what is already awarded, and never negative.
    formula: NMQ = IF EXISTS[adjusted_MQ] THEN MAX[0, adjusted_MQ − area_awarded_mw] ELSE NONE
    always: NOT EXISTS[NMQ] OR NMQ ≥ 0
    examples:
      - {given: {MQ: 860, area_awarded_mw: 70}, expect: 790, published: 790, status: pass}
      - {given: {MQ: 860, area_awarded_mw: 900, adjustment_due: 0}, expect: 0}
      - given: {MQ: 860, adjusted_maximum_mw: 70, area_awarded_mw: 70}
        expect: 0
        published: 790
        status: fail
      - {given: {MQ: NONE, adjusted_maximum_mw: 70, area_awarded_mw: 70}, expect: 0}
      - {given: {MQ: NONE}, expect: NONE, status: not_applicable}
