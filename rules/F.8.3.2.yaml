paragraph: F.8.3.2
title: Scheduled quantity
for_each: offers
versions:
  - basis: assumed
    summary: >-
      Ignoring areas and treating every pair as flexible, pairs are scheduled cheapest first for as
      long as the Demand Curve is not below their price. Equal prices go by unit and pair.
    define:
      - >-
        curve_reach_mw = REACH[CURVE[(d.curve_mw, d.curve_price) FOR d IN demand_curve], price]
      - >-
        offered_ahead_mw = SUM[q.quantity FOR q IN offers
        WHERE (q.price, q.unit, q.pair) < (price, unit, pair)]
      - >-
        scheduled = IF EXISTS[curve_reach_mw]
        THEN MAX[0, MIN[quantity, curve_reach_mw − offered_ahead_mw]] ELSE quantity
    examples:
      - name: on the slope, 40 is met at 160 MW
        given:
          demand_curve: &curve
            - {curve_mw: 100, curve_price: 150}
            - {curve_mw: 100, curve_price: 100}
            - {curve_mw: 200, curve_price: 0}
          price: 40
          unit: B
          pair: 2
          quantity: 100
          offers:
            - {price: 10, unit: C, pair: 1, quantity: 70}
            - {price: 40, unit: A, pair: 3, quantity: 20}
            - {price: 40, unit: B, pair: 1, quantity: 10}
            - {price: 40, unit: B, pair: 2, quantity: 100}
            - {price: 40, unit: C, pair: 0, quantity: 5}
        expect: {curve_reach_mw: 160, offered_ahead_mw: 100, scheduled: 60}
      - name: on the vertical stretch
        given: {demand_curve: *curve, price: 120, quantity: 30, offered_ahead_mw: 50}
        expect: {curve_reach_mw: 100, scheduled: 30}
      - given: {demand_curve: *curve, price: 120, quantity: 30, offered_ahead_mw: 101}
        expect: {scheduled: 0}
      - name: the curve never falls below zero
        given: {demand_curve: *curve, price: 0, quantity: 300}
        expect: {curve_reach_mw: NONE, scheduled: 300}
