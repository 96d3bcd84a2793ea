# Further conditions that the register's first column sets on each status.
paragraph: G.3.1.8
part: published-status
title: The published proportion fits the status
for_each: delivery
versions:
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Where the proportion cannot be recomputed, the published one must still lie in its status's
      range.
    where: >-
      NOT GIVEN[PDC] AND status IN ["operating", "substantial_completion", "minimum_completion"]
    check: >-
      CASES[status = "substantial_completion": PUBLISHED[PDC] ≥ 90%;
      status = "minimum_completion": 50% ≤ PUBLISHED[PDC] ≤ 90%;
      OTHERWISE: PUBLISHED[PDC] ≤ 90%]
    actual: PUBLISHED[PDC]
    message: "{subject} is registered as {status}, which does not fit its published {actual}."
    examples:
      - {given: {status: substantial_completion, "PUBLISHED[PDC]": 90%}, status: pass}
      - {given: {status: substantial_completion, "PUBLISHED[PDC]": 95%}, status: pass}
      - {given: {status: substantial_completion, "PUBLISHED[PDC]": 89.99%}, status: fail}
      - {given: {status: minimum_completion, "PUBLISHED[PDC]": 90%}, status: pass}
      - {given: {status: minimum_completion, "PUBLISHED[PDC]": 90.01%}, status: fail}
      - {given: {status: minimum_completion, "PUBLISHED[PDC]": 50%}, status: pass}
      - {given: {status: minimum_completion, "PUBLISHED[PDC]": 49.99%}, status: fail}
      - {given: {status: operating, "PUBLISHED[PDC]": 90%}, status: pass}
      - {given: {status: operating, "PUBLISHED[PDC]": 10%}, status: pass}
      - {given: {status: operating, "PUBLISHED[PDC]": 90.01%}, status: fail}
      - {given: {status: operating, PDC: 10%}, status: not_applicable}
      - {given: {status: not_completed}, status: not_applicable}
---
paragraph: G.3.1.8
part: new-capacity
title: The status fits what was awarded
for_each: delivery
versions:
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Awarded Capacity includes its existing part, and every row but the first is about new
      capacity. An award of new capacity under the first row is a possible breach, since the row
      may describe only the existing part.
    check: >-
      awarded_mw ≥ awarded_existing_mw
      AND (NOT GIVEN[status] OR (IF status = "existing" THEN awarded_mw ≤ awarded_existing_mw
      ELSE awarded_mw > awarded_existing_mw))
    excused: >-
      awarded_mw > awarded_existing_mw
      AND NEEDS["a status for the new capacity of a unit registered as existing"]
    message: >-
      {subject} was awarded {awarded_mw}, of which {awarded_existing_mw} is existing capacity.
      {IF awarded_mw < awarded_existing_mw THEN "The part cannot exceed the whole."
      ELSE IF awarded_mw > awarded_existing_mw THEN "Yet it is registered as existing."
      ELSE "Yet its status is one for new capacity."}
    examples:
      - {given: {awarded_mw: 40, awarded_existing_mw: 40}, status: pass}
      - {given: {awarded_mw: 40, awarded_existing_mw: 40.001}, status: fail}
      - {given: {status: existing, awarded_mw: 40, awarded_existing_mw: 40}, status: pass}
      - {given: {status: existing, awarded_mw: 40, awarded_existing_mw: 10}, status: not_checked}
      - {given: {status: operating, awarded_mw: 40, awarded_existing_mw: 10}, status: pass}
      - {given: {status: operating, awarded_mw: 40, awarded_existing_mw: 40}, status: fail}
      - {given: {status: not_completed, awarded_mw: 40, awarded_existing_mw: 40}, status: fail}
---
paragraph: G.3.1.8
part: status-date
title: The status is one that could hold on the register's date
for_each: delivery
versions:
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      Substantial Completion is an event that has happened. A unit is operating short of it only
      up to its Long Stop Date, and is judged on Minimum Completion only from that day.
    define:
      - long_stop_passed = status IN ["minimum_completion", "not_completed"]
    where: >-
      EXISTS[register_date]
      AND status IN ["operating", "substantial_completion", "minimum_completion", "not_completed"]
    check: >-
      IF status = "substantial_completion" THEN completion_date ≤ register_date
      ELSE IF long_stop_passed THEN long_stop_date ≤ register_date
      ELSE register_date ≤ long_stop_date
    actual: IF status = "substantial_completion" THEN completion_date ELSE long_stop_date
    message: >-
      {subject} is registered as {status} on {register_date}, but its
      {IF status = "substantial_completion" THEN "date of Substantial Completion" ELSE "Long Stop Date"},
      {actual}, {IF status = "operating" THEN "had passed" ELSE "was still to come"}.
    examples:
      - given: {register_date: 2026-03-31, status: substantial_completion, completion_date: 2026-03-31}
        status: pass
      - given: {register_date: 2026-03-31, status: substantial_completion, completion_date: 2026-04-01}
        status: fail
      - {given: {register_date: 2026-03-31, status: minimum_completion, long_stop_date: 2026-03-31}, status: pass}
      - {given: {register_date: 2026-03-31, status: minimum_completion, long_stop_date: 2026-04-01}, status: fail}
      - {given: {register_date: 2026-03-31, status: not_completed, long_stop_date: 2026-04-01}, status: fail}
      - {given: {register_date: 2026-03-31, status: operating, long_stop_date: 2026-03-31}, status: pass}
      - {given: {register_date: 2026-03-31, status: operating, long_stop_date: 2026-03-30}, status: fail}
      - {given: {register_date: 2026-03-31, status: not_expected}, status: not_applicable}
      - {given: {status: operating, long_stop_date: 2020-01-01}, status: not_applicable}
---
paragraph: G.3.1.8
part: not-yet-complete
title: A unit that completed in time is registered as complete
for_each: delivery
versions:
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    summary: >-
      The other rows for new capacity are for units that had not reached Substantial Completion by
      the register's date, or by the Long Stop Date if that came first.
    where: >-
      EXISTS[register_date] AND GIVEN[completion_date]
      AND NOT status IN ["existing", "substantial_completion"]
    check: completion_date > register_date OR completion_date > long_stop_date
    actual: completion_date
    message: >-
      {subject} is registered as {status}, but it reached Substantial Completion on {actual}, by
      its Long Stop Date of {long_stop_date}.
    examples:
      - given: {status: operating, register_date: 2026-01-01, completion_date: 2026-01-02}
        status: pass
      - given: {status: minimum_completion, register_date: 2027-01-01, completion_date: 2026-04-01,
                long_stop_date: 2026-03-31}
        status: pass
      - given: {status: not_completed, register_date: 2026-03-31, completion_date: 2026-03-31,
                long_stop_date: 2026-03-31}
        status: fail
      - given: {status: operating, register_date: 2026-01-01, completion_date: 2025-01-01,
                long_stop_date: 2025-06-01}
        status: fail
      - given: {status: substantial_completion, register_date: 2026-01-01, completion_date: 2025-01-01}
        status: not_applicable
      - given: {status: existing, register_date: 2026-01-01, completion_date: 2025-01-01}
        status: not_applicable
      - {given: {status: operating, register_date: 2026-01-01}, status: not_applicable}
      - {given: {status: operating, completion_date: 2025-01-01}, status: not_applicable}
---
paragraph: G.3.1.8
part: uncommissioned
title: Capacity that is not commissioned has not been delivered
for_each: delivery
versions:
  - from: 2021-10-18
    modification: CMC_12_21
    basis: text
    warns: true
    summary: >-
      The register holds 0 for these rows whatever G.3.1.4 gives, so this is no breach. Yet a unit
      that has delivered enough for Minimum Completion probably has another status.
    where: status IN ["not_commissioned", "not_expected"]
    check: PDC < 50%
    message: "{subject} is registered as {status}, but has delivered {PDC} of its new capacity."
    examples:
      - {given: {status: not_commissioned, PDC: 49.99%}, status: pass}
      - {given: {status: not_expected, PDC: 50%}, status: fail}
      - {given: {status: operating, PDC: 50%}, status: not_applicable}
