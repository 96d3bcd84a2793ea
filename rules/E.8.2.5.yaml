paragraph: E.8.2.5
title: Gross De-Rated Capacity (New) of a variable unit
for_each: qualification
where: variable AND NOT aggregated
versions:
  - basis: text
    summary: >-
      What the unit nominates counts up to its de-rated size with the upward tolerance. Its
      existing capacity is then taken off. A surplus bracket in the printed text is left out.
    formula: GDRCN = MAX[0, MIN[DRFT × ICT × (1 + INCTOL), NDRVE + NDRVN] − GDRCE]
    always: GDRCN ≥ 0
    examples: &examples
      - name: the cap binds
        given: {variable: yes, aggregated: no, DRFT: 0.1, ICT: 100, INCTOL: 5%, NDRVE: 3,
                NDRVN: 9, GDRCE: 4}
        expect: 6.5
        published: 6.4995
        status: pass
      - name: the nomination binds
        given: {variable: yes, aggregated: no, DRFT: 0.1, ICT: 100, INCTOL: 5%, NDRVE: 3,
                NDRVN: 6, GDRCE: 4}
        expect: 5
        published: 5.002
        status: fail
      - name: a result just past half a kilowatt
        given: {variable: yes, aggregated: no, DRFT: 0.277, ICT: 372.142, INCTOL: 0.05,
                NDRVE: 12.276, NDRVN: 98.788, GDRCE: 12.812}
        expect: 95.4255007
        published: 95.426
        status: pass
      - name: more exists than is nominated
        given: {DRFT: 0.1, ICT: 100, INCTOL: 0, NDRVE: 3, NDRVN: 6, GDRCE: 12}
        expect: 0
      - {given: {variable: no, aggregated: no}, status: not_applicable}
      - {given: {variable: yes, aggregated: yes}, status: not_applicable}
  - from: 2019-11-21
    modification: CMC_08_19
    basis: text
    summary: >-
      What the unit nominates counts up to its de-rated size with the upward tolerance. Its
      existing capacity is then taken off.
    formula: GDRCN = MAX[0, MIN[DRFT × ICT × (1 + INCTOL), NDRVE + NDRVN] − GDRCE]
    always: GDRCN ≥ 0
    examples: *examples
    readings:
      never-negative:
        default: true
        summary: Existing capacity is subtracted inside MAX[0, …], as in E.8.2.8.
      as-printed:
        summary: Existing capacity is subtracted outside MAX[0, …], so the result can be negative.
        formula: GDRCN = MAX[0, MIN[DRFT × ICT × (1 + INCTOL), NDRVE + NDRVN]] − GDRCE
        breaks: GDRCN ≥ 0
        examples:
          - given: {variable: yes, aggregated: no, DRFT: 0.1, ICT: 100, INCTOL: 5%, NDRVE: 3,
                    NDRVN: 6, GDRCE: 12}
            expect: -3
            published: 0
            status: fail
          - given: {variable: yes, aggregated: no, DRFT: 0.1, ICT: 100, INCTOL: 5%, NDRVE: 3,
                    NDRVN: 9, GDRCE: 4}
            expect: 6.5
            published: 6.5
            status: pass
