# No paragraph at hand states these. They warn of inputs that E.8.2 could not have started from.
paragraph: Qualification-Inputs
part: sizes
title: A unit's existing capacity fits within its size
for_each: qualification
where: NOT aggregated
versions:
  - basis: assumed
    warns: true
    summary: >-
      Existing capacity is part of the total. De-rated, it is no more than the whole unit with its
      Increase Tolerance. The paragraphs that work it out are not at hand.
    check: ICE ≤ ICT AND GDRCE ≤ ICT × (1 + INCTOL)
    message: >-
      {subject} has more existing capacity than its Initial Capacity (Total) of {ICT} allows.
    examples:
      - {given: {aggregated: no, ICT: 100, ICE: 100, INCTOL: 5%, GDRCE: 105}, status: pass}
      - {given: {aggregated: no, ICT: 100, ICE: 50, INCTOL: 5%, GDRCE: 40}, status: pass}
      - {given: {aggregated: no, ICT: 100, ICE: 100.001}, status: fail}
      - {given: {aggregated: no, ICT: 100, INCTOL: 5%, GDRCE: 105.001}, status: fail}
      - {given: {aggregated: yes}, status: not_applicable}
---
paragraph: Qualification-Inputs
part: members
title: Only an aggregated unit has members
for_each: generators
versions:
  - basis: assumed
    warns: true
    summary: E.8.2.8 adds up the members of an Aggregated Generator Unit; no other formula reads them.
    check: aggregator.aggregated
    message: "{unit} has members, but it is not marked as aggregated, so they were not counted."
    examples:
      - {given: {aggregator: {aggregated: yes}}, status: pass}
      - {given: {aggregator: {aggregated: no}}, status: fail}
