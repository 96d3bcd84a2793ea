paragraph: E.8.2.8
title: Gross De-Rated Capacity (New) of an aggregated unit
for_each: qualification
where: aggregated
versions:
  - basis: text
    summary: >-
      The members' nominations added up, less what already exists. A non-variable member is held
      within its tolerance band; a variable one is capped by its existing capacity and factor.
    formula: >-
      GDRCN = MAX[0,
      SUM[MIN[i.DRFT × i.ICT × (1 + i.INCTOL), MAX[i.DRFT × i.ICT × (1 − i.DECTOL), i.NDRVE + i.NDRVN]]
      FOR i IN members WHERE NOT i.variable]
      + SUM[MIN[i.DRFE × i.ICE × (1 + i.INCTOL), i.NDRVE + i.NDRVN] FOR i IN members WHERE i.variable]
      − GDRCE]
    always: GDRCN ≥ 0
    examples:
      - name: 75 + 84 + 72 from the non-variable members, 4.4 + 3 from the variable ones
        given:
          aggregated: yes
          GDRCE: 100
          members: &members
            - {variable: no, DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%, NDRVE: 30, NDRVN: 45}
            - {variable: no, DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%, NDRVE: 30, NDRVN: 60}
            - {variable: no, DRFT: 0.8, ICT: 100, INCTOL: 5%, DECTOL: 10%, NDRVE: 30, NDRVN: 5}
            - {variable: yes, DRFT: 0.25, ICT: 40, DRFE: 0.2, ICE: 20, INCTOL: 10%, NDRVE: 3, NDRVN: 9}
            - {variable: yes, DRFT: 0.1, ICT: 100, DRFE: 0.2, ICE: 20, INCTOL: 10%, NDRVE: 1, NDRVN: 2}
        expect: 138.4
        published: 138.4
        status: pass
      - given: {aggregated: yes, GDRCE: 300, members: *members}
        expect: 0
        published: 0.002
        status: fail
      - {given: {aggregated: no}, status: not_applicable}
  - from: 2019-11-21
    modification: CMC_08_19
    basis: text
    summary: >-
      The members' nominations added up, less what already exists. A non-variable member is held
      within its tolerance band; a variable one is capped as in E.8.2.5. The published correction
      has one closing bracket too many, so the earlier brackets are kept.
    formula: >-
      GDRCN = MAX[0,
      SUM[MIN[i.DRFT × i.ICT × (1 + i.INCTOL), MAX[i.DRFT × i.ICT × (1 − i.DECTOL), i.NDRVE + i.NDRVN]]
      FOR i IN members WHERE NOT i.variable]
      + SUM[MIN[i.DRFT × i.ICT × (1 + i.INCTOL), i.NDRVE + i.NDRVN] FOR i IN members WHERE i.variable]
      − GDRCE]
    always: GDRCN ≥ 0
    examples:
      - name: 75 + 84 + 72 from the non-variable members, 11 + 3 from the variable ones
        given: {aggregated: yes, GDRCE: 100, members: *members}
        expect: 145
        published: 145.0005
        status: pass
      - given: {aggregated: yes, GDRCE: 300, members: *members}
        expect: 0
        published: 0.002
        status: fail
      - {given: {aggregated: no}, status: not_applicable}
