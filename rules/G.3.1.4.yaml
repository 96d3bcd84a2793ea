paragraph: G.3.1.4
title: Proportion of Delivered Capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      De-rated commissioned capacity, capped at the award, less the existing part, as a share of
      the new part. It does not apply without Awarded New Capacity. For the statuses whose
      proportion G.3.1.8 fixes, the published figure is checked there, so a published 0 can be
      faulted only if the status is known.
    where: >-
      awarded_mw > awarded_existing_mw
      OR (awarded_mw ≠ awarded_existing_mw AND NEEDS["an Awarded Capacity that covers its existing part"])
    formula: >-
      PDC = MAX[0, MIN[DRGCCC, awarded_mw] − awarded_existing_mw] / (awarded_mw − awarded_existing_mw)
    compare_where: >-
      status IN ["operating", "substantial_completion", "minimum_completion"]
      OR (NOT GIVEN[status] AND (NOT GIVEN[PUBLISHED[PDC]] OR PUBLISHED[PDC] ≠ 0 OR PDC ≤ PERCENT_TOL))
    always: 0 ≤ PDC ≤ 1
    examples:
      - {given: {DRGCCC: 40, awarded_mw: 100, awarded_existing_mw: 0}, published: 0, status: not_checked}
      - {given: {DRGCCC: 0.005, awarded_mw: 100, awarded_existing_mw: 0}, published: 0, status: pass}
      - {given: {DRGCCC: 0, awarded_mw: 40, awarded_existing_mw: 400}, published: 0, status: not_checked}
      - given: {DRGCCC: 11.7, awarded_mw: 13, awarded_existing_mw: 0}
        expect: 90%
        published: 90.005%
        status: pass
      - given: {DRGCCC: 80, awarded_mw: 100, awarded_existing_mw: 20, status: operating}
        expect: 75%
        published: 75.006%
        status: fail
      - given: {DRGCCC: 130, awarded_mw: 100, awarded_existing_mw: 20, status: substantial_completion}
        expect: 100%
        published: 100%
        status: pass
      - given: {DRGCCC: 10, awarded_mw: 100, awarded_existing_mw: 20, status: minimum_completion}
        expect: 0
        published: 50%
        status: fail
      - given: {DRGCCC: 40, awarded_mw: 100, awarded_existing_mw: 20, status: not_commissioned}
        status: not_applicable
      - {given: {DRGCCC: 0, awarded_mw: 50, awarded_existing_mw: 50}, status: not_applicable}
      - given: {DRGCCC: 40, awarded_mw: 100, awarded_existing_mw: 20, status: not_completed}
        expect: 25%
        published: 25%
        status: not_applicable
