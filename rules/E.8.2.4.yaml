paragraph: E.8.2.4
title: Gross De-Rated Capacity (New) of a unit that is neither variable nor aggregated
for_each: qualification
where: NOT variable AND NOT aggregated
versions:
  - basis: assumed
    summary: >-
      The nominated capacity, held within the tolerance band around the de-rated total, less what
      already exists. It is the term that E.8.2.8 gives a non-variable member.
    formula: >-
      GDRCN = MAX[0, MIN[DRFT × ICT × (1 + INCTOL),
      MAX[DRFT × ICT × (1 − DECTOL), NDRVE + NDRVN]] − GDRCE]
    always: GDRCN ≥ 0
    examples:
      - name: inside the band of 72 to 84 MW
        given: {variable: no, aggregated: no, DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%,
                NDRVE: 30, NDRVN: 45, GDRCE: 28}
        expect: 47
        published: 47.0005
        status: pass
      - name: above the band
        given: {variable: no, aggregated: no, DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%,
                NDRVE: 30, NDRVN: 60, GDRCE: 28}
        expect: 56
        published: 56.0006
        status: fail
      - name: below the band
        given: {DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%, NDRVE: 30, NDRVN: 5, GDRCE: 28}
        expect: 44
      - given: {DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%, NDRVE: 30, NDRVN: 5, GDRCE: 90}
        expect: 0
      - {given: {variable: yes, aggregated: no}, status: not_applicable}
      - {given: {variable: no, aggregated: yes}, status: not_applicable}
