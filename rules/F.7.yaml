paragraph: F.7
part: pairs
title: A unit offers at most five pairs
for_each: units
versions:
  - basis: assumed
    summary: An offer holds no more than five price-quantity pairs.
    check: COUNT[TRUE FOR p IN pairs] ≤ 5
    actual: COUNT[TRUE FOR p IN pairs]
    expected: 5
    relation: at most
    message: "{subject} offered {actual} pairs; the limit is {expected}."
    examples:
      - {given: {pairs: [{}, {}, {}, {}, {}]}, status: pass}
      - {given: {pairs: [{}, {}, {}, {}, {}, {}]}, status: fail}
---
paragraph: F.7
part: price-cap
title: An offer is within its price cap
for_each: offers
versions:
  - basis: assumed
    summary: >-
      No pair is priced above its unit's own cap or the Auction Price Cap. Sterling converts at
      the auction's one rate.
    define:
      - per_euro = IF currency = "GBP" THEN gbp_per_eur ELSE 1
      - price = offered_price / per_euro
      - >-
        cap = IF NOT GIVEN[owner.price_cap] THEN auction_price_cap
        ELSE IF GIVEN[auction_price_cap] THEN MIN[owner.price_cap, auction_price_cap]
        ELSE owner.price_cap
    check: offered_price ≤ cap × per_euro + PRICE_TOL
    actual: offered_price
    expected: cap × per_euro
    relation: at most
    message: "{subject} is priced at {actual}, above its cap of {expected}."
    examples:
      - {given: {offered_price: 150000.005, auction_price_cap: 150000}, status: pass}
      - {given: {offered_price: 150000.01, auction_price_cap: 150000}, status: fail}
      - given: {offered_price: 60000.01, auction_price_cap: 150000, owner: {price_cap: 60000}}
        expect: {cap: 60000}
        status: fail
      - {given: {offered_price: 60000, owner: {price_cap: 60000}}, status: pass}
      - name: a unit's own cap cannot lift the auction's
        given: {offered_price: 160000, auction_price_cap: 150000, owner: {price_cap: 170000}}
        expect: {cap: 150000}
        status: fail
      - given: {offered_price: 135000, currency: GBP, gbp_per_eur: 0.9, auction_price_cap: 150000}
        status: pass
      - given: {offered_price: 135900, currency: GBP, gbp_per_eur: 0.9, auction_price_cap: 150000}
        expect: {price: 151000}
        status: fail
      - {given: {offered_price: 10}, expect: {price: 10}, status: not_checked}
---
paragraph: F.7
part: existing-cap
title: Existing capacity is within the Existing Capacity Price Cap
for_each: offers
where: NOT GIVEN[owner.price_cap] AND owner.unit_existing_mw > 0
versions:
  - basis: assumed
    summary: >-
      Above the Existing Capacity Price Cap, a unit offers no more than its qualified new capacity,
      unless it has a cap of its own.
    define:
      - dearest_mw = SUM[q.quantity FOR q IN siblings WHERE q.price ≥ price]
      - unit_new_mw = unit_qualified_mw − unit_existing_mw
    # Without a price_cap column, a dearer pair is not checked: its unit may have its own cap.
    check: >-
      offered_price ≤ existing_price_cap × per_euro + PRICE_TOL
      OR dearest_mw ≤ owner.unit_new_mw + MW_TOL OR EXISTS[owner.price_cap]
    actual: offered_price
    expected: existing_price_cap × per_euro
    relation: at most
    message: >-
      {subject} is priced at {actual}, above the {expected} allowed for existing capacity. Its unit
      offers {dearest_mw} at that price or more, has only {owner.unit_new_mw} of new capacity, and
      has no cap of its own.
    examples:
      - given: {offered_price: 45000.005, currency: GBP, gbp_per_eur: 0.9, existing_price_cap: 50000,
                dearest_mw: 90, owner: &mixed {price_cap: NONE, unit_existing_mw: 80, unit_qualified_mw: 100}}
        status: pass
      - name: £45,900 is €51,000, so the pair at €50,500 is cheaper
        given:
          offered_price: 45900
          currency: GBP
          gbp_per_eur: 0.9
          existing_price_cap: 50000
          siblings:
            - {price: 50500, quantity: 30}
            - {price: 51000, quantity: 15}
            - {price: 90000, quantity: 5.001}
          owner: *mixed
        expect: {dearest_mw: 20.001}
        status: fail
      - given: {offered_price: 50000, gbp_per_eur: 0.9, existing_price_cap: 50000, dearest_mw: 90,
                owner: *mixed}
        status: pass
      - given: {offered_price: 60000, existing_price_cap: 50000, dearest_mw: 20.0005, owner: *mixed}
        status: pass
      - {given: {owner: {price_cap: NONE, unit_existing_mw: 0}}, status: not_applicable}
      - {given: {owner: {price_cap: 70000, unit_existing_mw: 80}}, status: not_applicable}
      - given: {offered_price: 60000, existing_price_cap: 50000, dearest_mw: 30,
                owner: {unit_existing_mw: 80, unit_qualified_mw: 80}}
        status: not_checked
---
paragraph: F.7
part: duration
title: An offer runs for one to ten years
for_each: offers
versions:
  - basis: assumed
    summary: The offered capacity duration is between one and ten Capacity Years.
    check: 1 ≤ duration ≤ 10
    actual: duration
    message: "{subject} is offered for {actual}; the duration must be 1 to 10 years."
    examples:
      - {given: {duration: 1}, status: pass}
      - {given: {duration: 10}, status: pass}
      - {given: {duration: 0}, status: fail}
      - {given: {duration: 11}, status: fail}
---
paragraph: F.7
part: qualified
title: A unit offers no more than it qualified
for_each: units
where: COUNT[TRUE FOR p IN pairs] > 0
versions:
  - basis: assumed
    summary: A unit's pairs add up to no more than its Gross De-Rated Capacity (Total).
    check: SUM[p.quantity FOR p IN pairs] ≤ unit_qualified_mw + MW_TOL
    actual: SUM[p.quantity FOR p IN pairs]
    expected: unit_qualified_mw
    relation: at most
    message: "{subject} offered {actual}, more than the {expected} that it qualified."
    examples:
      - {given: {pairs: &two [{quantity: 60}, {quantity: 40}], unit_qualified_mw: 99.9995}, status: pass}
      - {given: {pairs: *two, unit_qualified_mw: 99.999}, status: fail}
      - {given: {pairs: [{quantity: 60}], unit_qualified_mw: 50}, status: fail}
      - {given: {pairs: []}, status: not_applicable}
---
paragraph: F.7
part: offered
title: A unit that made no offer clears nothing
for_each: units
where: COUNT[TRUE FOR p IN pairs] = 0
limits_allocation: true
versions:
  - basis: assumed
    summary: Only capacity that was offered can be awarded.
    check: ABS[unit_cleared_mw] ≤ MW_TOL
    actual: unit_cleared_mw
    expected: 0
    message: "{subject} cleared {actual}, but it made no offer."
    examples:
      - {given: {pairs: [], unit_cleared_mw: 0.0005}, status: pass}
      - {given: {pairs: [], unit_cleared_mw: -0.001}, status: fail}
      - {given: {pairs: [], unit_cleared_mw: 5}, status: fail}
      - {given: {pairs: [{}]}, status: not_applicable}
