paragraph: G.3.1.4A
title: De-Rated Grid Code Commissioned Capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Commissioned capacity times a de-rating factor. Under (a) the factor is looked up by
      technology, size and on time; under (b) it is the Gross De-Rating Factor. A band holds
      capacities above its start, up to and including its end.
    define:
      - >-
        delivery_factor = IF rerated THEN LOOKUP[b.factor FOR b IN derating
        WHERE b.technology = technology AND (NOT EXISTS[b.band_on_time] OR b.band_on_time = on_time)
        AND GCCC > b.over_mw AND (NOT EXISTS[b.up_to_mw] OR GCCC ≤ b.up_to_mw)]
        ELSE GDRF
    formula: DRGCCC = GCCC × delivery_factor
    always: DRGCCC ≥ 0
    examples:
      - {given: {GCCC: 200, GDRF: 0.8}, expect: 160, published: 160, status: pass}
      - name: the top edge belongs to the band
        given:
          rerated: yes
          technology: Turbine
          GCCC: 10
          GDRF: 0.5
          derating: &bands
            - {technology: Turbine, band_on_time: NONE, over_mw: 0, up_to_mw: 10, factor: 0.9}
            - {technology: Turbine, band_on_time: NONE, over_mw: 10, up_to_mw: NONE, factor: 0.8}
            - {technology: Battery, band_on_time: 2, over_mw: 0, up_to_mw: 10, factor: 0.15}
            - {technology: Battery, band_on_time: 4, over_mw: 0, up_to_mw: 10, factor: 0.3}
        expect: 9
        published: 5
        status: fail
      - {given: {rerated: yes, technology: Turbine, GCCC: 10.001, derating: *bands}, expect: 8.0008}
      - {given: {rerated: yes, technology: Turbine, GCCC: 900, derating: *bands}, expect: 720}
      - {given: {rerated: yes, technology: Battery, on_time: 4, GCCC: 8, derating: *bands}, expect: 2.4}
      - name: outside the table
        given: {rerated: yes, technology: Battery, on_time: 4, GCCC: 11, derating: *bands}
        published: 3.3
        status: not_checked
    readings:
      when-rerated:
        default: true
        summary: >-
          The condition of (a) stands, though it shows as struck out, because (b) depends on it.
      always-look-up:
        summary: The condition of (a) is gone, so the factor is always looked up.
        define:
          - >-
            delivery_factor = LOOKUP[b.factor FOR b IN derating
            WHERE b.technology = technology AND (NOT EXISTS[b.band_on_time] OR b.band_on_time = on_time)
            AND GCCC > b.over_mw AND (NOT EXISTS[b.up_to_mw] OR GCCC ≤ b.up_to_mw)]
        examples:
          - given: {technology: Turbine, GCCC: 10, GDRF: 0.5, derating: *bands}
            expect: 9
            published: 9
            status: pass
          - given: {technology: Battery, on_time: 2, GCCC: 8, GDRF: 0.5, derating: *bands}
            expect: 1.2
            published: 4
            status: fail
          - {given: {technology: Turbine, GCCC: 10.001, derating: *bands}, expect: 8.0008}
          - given: {technology: Battery, on_time: 4, GCCC: 11, derating: *bands}
            published: 3.3
            status: not_checked
