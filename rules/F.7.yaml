paragraph: F.7
part: pairs
title: A unit offers at most five pairs
for_each: units
versions:
  - basis: assumed
    summary: An offer holds no more than five price-quantity pairs, so no more than five can win.
    check: COUNT[TRUE FOR p IN pairs] ≤ 5 AND (GIVEN[pairs] OR COUNT[TRUE FOR r IN awards] ≤ 5)
    actual: IF GIVEN[pairs] THEN COUNT[TRUE FOR p IN pairs] ELSE COUNT[TRUE FOR r IN awards]
    expected: 5
    relation: at most
    message: "{subject} offered {actual} pairs; the limit is {expected}."
    examples:
      - {given: {pairs: [{}, {}, {}, {}, {}]}, status: pass}
      - {given: {pairs: [{}, {}, {}, {}, {}, {}]}, status: fail}
      - {given: {awards: [{}, {}, {}, {}, {}]}, status: not_checked}
      - {given: {awards: [{}, {}, {}, {}, {}, {}]}, status: fail}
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
          welfare_price: 510000
          siblings:
            - {price: 50500, welfare_price: 505000, quantity: 30}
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
where: NOT GIVEN[pairs] OR COUNT[TRUE FOR p IN pairs] > 0
limits_allocation: false
versions:
  - basis: assumed
    summary: >-
      A unit's pairs add up to no more than its Gross De-Rated Capacity (Total). Without the
      offers, winning more than that still shows a breach.
    check: staked_mw ≤ unit_qualified_mw + MW_TOL AND EXISTS[pairs]
    actual: staked_mw
    expected: unit_qualified_mw
    relation: at most
    message: >-
      {subject} {IF GIVEN[pairs] THEN "offered" ELSE "won"} {actual}, more than the {expected} that
      it qualified.
    examples:
      - {given: {pairs: &two [{quantity: 60}, {quantity: 40}], unit_qualified_mw: 99.9995}, status: pass}
      - {given: {pairs: *two, unit_qualified_mw: 99.999}, status: fail}
      - {given: {pairs: [{quantity: 60}], unit_qualified_mw: 50}, status: fail}
      - {given: {pairs: []}, status: not_applicable}
      - {given: {unit_cleared_mw: 80.001, unit_qualified_mw: 80}, status: fail}
      - {given: {unit_cleared_mw: 80, unit_qualified_mw: 80}, status: not_checked}
---
paragraph: F.7
part: awarded-twice
title: No capacity is sold twice
for_each: units
where: previously_awarded_mw > 0 AND staked_mw > MW_TOL
limits_allocation: false
versions:
  - basis: assumed
    summary: >-
      What a unit already holds for the year is not offered again. Without the offers, what it won
      is held to the same limit.
    define:
      - staked_mw = IF GIVEN[pairs] THEN SUM[p.quantity FOR p IN pairs] ELSE unit_cleared_mw
    check: staked_mw ≤ unit_qualified_mw − previously_awarded_mw + MW_TOL
    actual: staked_mw
    expected: unit_qualified_mw − previously_awarded_mw
    relation: at most
    message: >-
      {subject} {IF GIVEN[pairs] THEN "offered" ELSE "won"} {actual}, but it qualified
      {unit_qualified_mw} and already holds {previously_awarded_mw}, which leaves {expected}.
    examples:
      - given: {pairs: &two [{quantity: 120}, {quantity: 80}], unit_qualified_mw: 239.9995,
                previously_awarded_mw: 40}
        status: pass
      - {given: {pairs: *two, unit_qualified_mw: 239.999, previously_awarded_mw: 40}, status: fail}
      - {given: {unit_cleared_mw: 0.001, unit_qualified_mw: 0.5, previously_awarded_mw: 0.5}, status: fail}
      - {given: {pairs: *two, previously_awarded_mw: 0}, status: not_applicable}
      - {given: {unit_cleared_mw: 0.0005, previously_awarded_mw: 40}, status: not_applicable}
---
paragraph: F.7
part: never-qualified
title: Only a qualified unit offers or wins
for_each: units
where: staked_mw > MW_TOL
limits_allocation: false
versions:
  - basis: assumed
    summary: >-
      A unit that offered or won is in the qualification table. If that table leaves out most
      units it may be an extract, and a missing unit is only a possible breach.
    define:
      - >-
        mostly_qualified = 2 × COUNT[COUNT[TRUE FOR g IN u.qualified_as] > 0 FOR u IN units]
        ≥ COUNT[TRUE FOR u IN units]
    check: COUNT[TRUE FOR g IN qualified_as] > 0
    excused: NOT mostly_qualified AND NEEDS["a qualification table that lists every qualified unit"]
    message: >-
      {subject} {IF GIVEN[pairs] THEN "offered" ELSE "won"} {staked_mw}, but it is not among the
      qualified units.
    examples:
      - {given: {staked_mw: 5, qualified_as: [{}]}, status: pass}
      - given: {staked_mw: 0.001, qualified_as: [], units: [{qualified_as: [{}]}, {qualified_as: []}]}
        status: fail
      - given:
          staked_mw: 5
          qualified_as: []
          units: [{qualified_as: [{}]}, {qualified_as: []}, {qualified_as: []}]
        status: not_checked
      - {given: {staked_mw: 5, qualified_as: [], units: [{qualified_as: []}]}, status: not_checked}
      - {given: {staked_mw: 0.0005}, status: not_applicable}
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
---
paragraph: F.7
part: award-range
title: An award lies between nothing and what was offered
for_each: units
where: limits_unknown
limits_allocation: false
versions:
  - basis: assumed
    summary: >-
      Where F.8.4.4(a) and F.8.4.4(b) lack the offers, or which of the two applies, no award is
      negative and none passes a quantity that is known.
    define:
      - limits_unknown = NOT GIVEN[pairs] OR ANY[NOT GIVEN[p.flexible] FOR p IN pairs]
    check: >-
      ALL[r.result_mw ≥ −MW_TOL FOR r IN awards]
      AND (NOT GIVEN[pairs] OR ALL[p.cleared ≤ p.quantity + MW_TOL FOR p IN pairs])
    actual: MIN[r.result_mw FOR r IN awards WHERE r.result_mw < −MW_TOL]
    relation: at least
    message: >-
      {subject} has an award {IF ANY[r.result_mw < −MW_TOL FOR r IN awards] THEN "below zero"
      ELSE "larger than the pair that it offered"}; it won {unit_cleared_mw} in all.
    examples:
      - {given: {awards: [{result_mw: -0.0005}, {result_mw: 60}]}, status: pass}
      - {given: {awards: [{result_mw: -0.001}, {result_mw: 60}]}, status: fail}
      - {given: {awards: [], pairs: [{cleared: 50.0005, quantity: 50}]}, status: pass}
      - given:
          awards: []
          pairs: [{cleared: 50.001, quantity: 50}, {flexible: yes, cleared: 0, quantity: 9}]
        status: fail
      - {given: {awards: [], pairs: [{cleared: 20, quantity: 50}]}, status: pass}
      - {given: {pairs: [{flexible: no}]}, status: not_applicable}
---
paragraph: F.7
part: clearing-price
title: The clearing price is one that could have been offered
for_each: auction
where: price_unconfirmed
versions:
  - basis: assumed
    summary: >-
      An offer sets the clearing price. Where F.8.3 cannot be worked, the published price must
      still lie between zero and the Auction Price Cap.
    define:
      - >-
        price_unconfirmed = NOT GIVEN[demand_curve]
        OR NOT GIVEN[offers] OR ANY[NOT GIVEN[p.price] OR NOT GIVEN[p.quantity] FOR p IN offers]
    check: 0 ≤ PUBLISHED[ACP] ≤ auction_price_cap + PRICE_TOL
    actual: PUBLISHED[ACP]
    expected: IF PUBLISHED[ACP] < 0 THEN NONE ELSE auction_price_cap
    relation: at most
    message: >-
      The published Auction Clearing Price is {actual}, but no offer can be
      {IF PUBLISHED[ACP] < 0 THEN "negative" ELSE "above the Auction Price Cap"}.
    examples:
      - {given: {"PUBLISHED[ACP]": 150000.005, auction_price_cap: 150000, demand_curve: []}, status: pass}
      - {given: {"PUBLISHED[ACP]": 150000.01, auction_price_cap: 150000}, status: fail}
      - {given: {"PUBLISHED[ACP]": 0, auction_price_cap: 150000, offers: []}, status: pass}
      - given: {"PUBLISHED[ACP]": -0.01, demand_curve: [], offers: [{price: 5}, {price: 5, quantity: 1}]}
        status: fail
      - {given: {"PUBLISHED[ACP]": -0.01, demand_curve: [], offers: [{quantity: 1}]}, status: fail}
      - given: {demand_curve: [], offers: [{price: 5, welfare_price: NONE, quantity: 1}]}
        status: not_applicable
---
paragraph: F.7
part: area-qualified
title: An area wins no more than qualified there
for_each: constraints
where: NOT GIVEN[qualification]
limits_allocation: false
versions:
  - basis: assumed
    summary: >-
      Without the units' own qualified capacity, what they won in an area is held to the total
      that was published for it.
    check: >-
      SUM[u.unit_cleared_mw − MW_TOL FOR u IN area_units] ≤ PUBLISHED[qualified_total_mw] + MW_TOL
    actual: SUM[u.unit_cleared_mw FOR u IN area_units]
    expected: PUBLISHED[qualified_total_mw]
    relation: at most
    message: "{subject} cleared {actual}, more than the {expected} that qualified there."
    examples:
      - given:
          "PUBLISHED[qualified_total_mw]": 69.9985
          area_units: &two [{unit_cleared_mw: 50, staked_mw: 90}, {unit_cleared_mw: 20}]
        status: pass
      - {given: {"PUBLISHED[qualified_total_mw]": 69.998, area_units: *two}, status: fail}
      - {given: {qualification: []}, status: not_applicable}
