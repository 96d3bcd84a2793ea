paragraph: G.3.1.8
part: status
title: The register's status fits the proportion delivered
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Substantial Completion needs 90% or more, Minimum Completion 50% to 90%, and a unit that is
      not completed has less than 50%. A unit still operating short of completion has at most
      90%. Exactly 90% stands in two rows, so either status passes there.
    where: >-
      EXISTS[PDC]
      AND status IN ["operating", "substantial_completion", "minimum_completion", "not_completed"]
    check: >-
      CASES[PDC ≥ 90%: status = "substantial_completion";
      50% ≤ PDC ≤ 90%: status IN ["minimum_completion", "operating"];
      PDC < 50%: status IN ["not_completed", "operating"]]
    overlaps: PDC = 90%
    actual: status
    message: >-
      {subject} is registered as {status}, which does not fit the {PDC} of its new capacity that
      was delivered.
    examples:
      - {given: {status: substantial_completion, PDC: 90%}, status: pass}
      - {given: {status: substantial_completion, PDC: 89.999%}, status: fail}
      - {given: {status: minimum_completion, PDC: 90%}, status: pass}
      - {given: {status: minimum_completion, PDC: 90.001%}, status: fail}
      - {given: {status: minimum_completion, PDC: 50%}, status: pass}
      - {given: {status: minimum_completion, PDC: 49.999%}, status: fail}
      - {given: {status: not_completed, PDC: 49.999%}, status: pass}
      - {given: {status: not_completed, PDC: 50%}, status: fail}
      - {given: {status: operating, PDC: 90%}, status: pass}
      - {given: {status: operating, PDC: 10%}, status: pass}
      - {given: {status: operating, PDC: 90.001%}, status: fail}
      - {given: {status: not_commissioned, PDC: 95%}, status: not_applicable}
      - {given: {status: existing, PDC: 20%}, status: not_applicable}
      - {given: {status: operating, PDC: NONE}, status: not_applicable}
---
paragraph: G.3.1.8
part: proportion
title: The register shows no proportion for undelivered capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      The register holds 0 for capacity that is not commissioned, not expected or not completed,
      whatever G.3.1.4 gives. Without new capacity there is no proportion: the cell is empty or 0.
    where: >-
      status IN ["not_commissioned", "not_expected", "not_completed"]
      OR (GIVEN[PUBLISHED[PDC]] AND (status = "existing" OR awarded_mw = awarded_existing_mw))
    check: ABS[PUBLISHED[PDC]] ≤ PERCENT_TOL
    actual: PUBLISHED[PDC]
    expected: 0
    message: >-
      {subject} {IF GIVEN[status] AND status IN ["not_commissioned", "not_expected", "not_completed"]
      THEN "has a status that fixes its proportion" ELSE "has no new capacity, so its proportion is empty or"}
      at {expected}, but {actual} is published.
    examples:
      - {given: {status: not_commissioned, "PUBLISHED[PDC]": 0.005%}, status: pass}
      - {given: {status: not_expected, "PUBLISHED[PDC]": -0.006%}, status: fail}
      - {given: {status: not_completed, "PUBLISHED[PDC]": 25%}, status: fail}
      - {given: {status: existing, "PUBLISHED[PDC]": 100%}, status: fail}
      - {given: {status: existing}, status: not_applicable}
      - {given: {awarded_mw: 50, awarded_existing_mw: 50, "PUBLISHED[PDC]": 100%}, status: fail}
      - given: {status: operating, awarded_mw: 50, awarded_existing_mw: 0, "PUBLISHED[PDC]": 25%}
        status: not_applicable
---
paragraph: G.3.1.8
part: capacity
title: Commissioned Capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      The existing capacity, plus the delivered share of the new award once Substantial or Minimum
      Completion is reached. A deletion lost its mark in the published table; the new award is
      taken to be Awarded less Awarded Existing Capacity.
    formula: >-
      commissioned_mw = CASES[
      status IN ["substantial_completion", "minimum_completion"]:
      initial_existing_mw + DEFAULT[PDC, 0] × (awarded_mw − awarded_existing_mw);
      status IN ["existing", "not_commissioned", "operating", "not_expected", "not_completed"]:
      initial_existing_mw]
    always: commissioned_mw ≥ initial_existing_mw
    examples:
      - given: {status: substantial_completion, initial_existing_mw: 25, PDC: 95%, awarded_mw: 100,
                awarded_existing_mw: 20}
        expect: 101
        published: 101
        status: pass
      - given: {status: minimum_completion, initial_existing_mw: 25, PDC: 75%, awarded_mw: 100,
                awarded_existing_mw: 20}
        expect: 85
        published: 105
        status: fail
      - name: no new capacity was awarded, so there is no proportion
        given: {status: substantial_completion, initial_existing_mw: 25, awarded_mw: 20,
                awarded_existing_mw: 20}
        expect: 25
      - {given: {status: existing, initial_existing_mw: 25}, expect: 25}
      - {given: {status: not_commissioned, initial_existing_mw: 25}, expect: 25}
      - {given: {status: operating, initial_existing_mw: 25}, expect: 25}
      - {given: {status: not_expected, initial_existing_mw: 25}, expect: 25}
      - {given: {status: not_completed, initial_existing_mw: 25}, expect: 25}
---
paragraph: G.3.1.8
part: date
title: Commissioning date of new capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      The planned date until completion; then the date of Substantial Completion, or the Long Stop
      Date for Minimum Completion. Capacity that was not completed has no date.
    where: status ≠ "existing"
    formula: >-
      commissioning_date = CASES[
      status IN ["not_commissioned", "operating", "not_expected"]: planned_completion_date;
      status = "substantial_completion": completion_date;
      status = "minimum_completion": long_stop_date;
      status = "not_completed": NONE]
    examples:
      - given: {status: not_commissioned, planned_completion_date: 2027-06-01}
        published: 2027-06-01
        status: pass
      - {given: {status: operating, planned_completion_date: 2027-06-01}, expect: 2027-06-01}
      - {given: {status: not_expected, planned_completion_date: 2027-06-01}, expect: 2027-06-01}
      - given: {status: substantial_completion, completion_date: 2027-08-15}
        expect: 2027-08-15
        published: 2027-08-16
        status: fail
      - {given: {status: minimum_completion, long_stop_date: 2029-03-31}, expect: 2029-03-31}
      - {given: {status: not_completed}, published: 2029-03-31, status: fail}
      - {given: {status: not_completed}, status: not_applicable}
      - {given: {status: existing}, status: not_applicable}
---
paragraph: G.3.1.8
part: existing-date
title: Existing capacity was commissioned in the past
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Its commissioning date is no later than the register's date. Without that, a date after the
      auction is only a possible breach, since the register may be later still.
    where: status = "existing"
    check: PUBLISHED[commissioning_date] ≤ DEFAULT[register_date, auction_date]
    excused: NOT EXISTS[register_date] AND NEEDS["the date on which the register was drawn up"]
    actual: PUBLISHED[commissioning_date]
    expected: DEFAULT[register_date, auction_date]
    relation: at most
    message: "{subject} is registered as existing, but was commissioned on {actual}, after {expected}."
    examples:
      - given: {status: existing, auction_date: 2024-11-28, "PUBLISHED[commissioning_date]": 2024-11-28}
        status: pass
      - given: {status: existing, auction_date: 2024-11-28, "PUBLISHED[commissioning_date]": 2024-11-29}
        status: not_checked
      - given: {status: existing, register_date: 2024-11-28, "PUBLISHED[commissioning_date]": 2024-11-29}
        status: fail
      - given: {status: existing, auction_date: 2024-11-28, register_date: 2026-01-01,
                "PUBLISHED[commissioning_date]": 2025-05-01}
        status: pass
      - {given: {status: operating}, status: not_applicable}
---
paragraph: G.3.1.8
part: date-order
title: Substantial Completion comes before the Long Stop Date
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: A unit registered as substantially complete reached that point by its Long Stop Date.
    where: status = "substantial_completion"
    check: completion_date ≤ long_stop_date
    actual: completion_date
    expected: long_stop_date
    relation: at most
    message: >-
      {subject} reached Substantial Completion on {actual}, after its Long Stop Date of {expected}.
    examples:
      - given: {status: substantial_completion, completion_date: 2029-03-31, long_stop_date: 2029-03-31}
        status: pass
      - given: {status: substantial_completion, completion_date: 2029-04-01, long_stop_date: 2029-03-31}
        status: fail
      - {given: {status: operating}, status: not_applicable}
---
paragraph: G.3.1.8
part: flag
title: Commissioning Status Flag
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Actual for existing and completed capacity, forecast while completion is awaited, and none
      for capacity that was not completed.
    formula: >-
      commissioning_flag = CASES[
      status IN ["existing", "substantial_completion", "minimum_completion"]: "actual";
      status IN ["not_commissioned", "operating", "not_expected"]: "forecast";
      status = "not_completed": NONE]
    examples:
      - {given: {status: existing}, published: actual, status: pass}
      - {given: {status: substantial_completion}, expect: actual}
      - {given: {status: minimum_completion}, expect: actual}
      - {given: {status: not_commissioned}, expect: forecast}
      - {given: {status: operating}, expect: forecast, published: actual, status: fail}
      - {given: {status: not_expected}, expect: forecast}
      - {given: {status: not_completed}, expect: NONE, status: not_applicable}
---
paragraph: G.3.1.8
part: termination
title: Terminated capacity
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Minimum Completion ends the undelivered share of the award. Capacity that is not expected or
      not completed loses all of it. The other rows terminate nothing: their cell is empty or 0.
    formula: >-
      terminated_mw = CASES[
      status = "minimum_completion": awarded_mw × (1 − PDC);
      status IN ["not_expected", "not_completed"]: awarded_mw;
      OTHERWISE: 0]
    compare_where: >-
      status IN ["minimum_completion", "not_expected", "not_completed"]
      OR GIVEN[PUBLISHED[terminated_mw]]
    always: 0 ≤ terminated_mw ≤ awarded_mw
    examples:
      - given: {status: minimum_completion, awarded_mw: 200, PDC: 75%}
        expect: 50
        published: 50
        status: pass
      - {given: {status: not_completed, awarded_mw: 200}, expect: 200, published: 150, status: fail}
      - {given: {status: not_expected, awarded_mw: 200}, expect: 200, status: not_checked}
      - {given: {status: not_completed, awarded_mw: 200}, status: not_checked}
      - {given: {status: minimum_completion, awarded_mw: 200, PDC: 75%}, status: not_checked}
      - {given: {status: substantial_completion}, expect: 0, published: 10, status: fail}
      - {given: {status: operating}, status: not_applicable}
---
paragraph: G.3.1.8
part: termination-period
title: Period of a termination
for_each: delivery
versions:
  - basis: text
    unavailable: true
    summary: The wording before CMC_12_21 cannot be recovered from the published modification.
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Capacity that is not expected in time loses its first Capacity Year only. Capacity that was
      not completed loses every year. No period is stated for Minimum Completion, and the other
      rows terminate nothing.
    where: status ≠ "minimum_completion"
    formula: >-
      termination_period = CASES[
      status = "not_expected": "first_year"; status = "not_completed": "all_years"; OTHERWISE: NONE]
    examples:
      - {given: {status: not_expected}, published: first_year, status: pass}
      - {given: {status: not_completed}, published: first_year, status: fail}
      - {given: {status: operating}, status: not_applicable}
      - {given: {status: operating}, published: all_years, status: fail}
      - {given: {status: not_completed}, published: all_years, status: pass}
      - {given: {status: minimum_completion}, published: all_years, status: not_applicable}
