# The symbols of the clearing. See docs/rule-format.md.
format: 1

symbols:
  # ---- What the reference clearing works out.
  scheduled:
    term: quantity scheduled when areas and inflexibility are ignored
    in: offers
    unit: MW
    min: 0
    supplied: true
    reads: [curve_mw, curve_price, price, quantity]
  satisfiable:
    term: some allocation meets every constraint
    type: boolean
    supplied: true
    reads: &problem
      - curve_mw
      - curve_price
      - price
      - quantity
      - rank
      - all_or_nothing
      - forced_mw
      - barred
      - goes_first
      - waits_on
      - area
      - outer_area
      - area_floor
      - area_ceiling
      - bound
      - step_mw
      - charged_price
  best_welfare:
    {term: the reference's Net Social Welfare, unit: EUR, supplied: true, reads: *problem}
  best_violation_cost:
    {term: the reference's violation cost, unit: EUR, min: 0, supplied: true, reads: *problem}
  best_unpriced_mw:
    term: the reference's violation of bounds that have no price
    unit: MW
    min: 0
    supplied: true
    reads: *problem
  gain_from_violating:
    term: most that could be gained by paying the violation prices
    unit: EUR
    min: 0
    supplied: true
    reads: *problem
  lawful:
    term: the allocation breaks no rule that limits it
    type: boolean
    supplied: true
    reads: [cleared, satisfiable]
  welfare:
    term: Net Social Welfare
    unit: EUR
    supplied: true
    reads: [curve_mw, curve_price, price, cleared]
  violation_cost:
    term: cost of the violations
    unit: EUR
    min: 0
    supplied: true
    reads: &violations
      [cleared, area, outer_area, area_floor, area_ceiling, bound, step_mw, charged_price]
  unpriced_mw:
    term: violation of bounds that have no price
    unit: MW
    min: 0
    supplied: true
    reads: *violations

  violation_allowed:
    term: no allocation meets every constraint (F.8.2.3(iii) judges the size of the violations)
    type: boolean
  market_waiting_mw:
    {term: one-year capacity left uncleared in the whole market, in: auction, unit: MW}
  worth: {term: Net Social Welfare less any violation cost, in: auction, unit: EUR}
  best_worth: {term: the reference's welfare less any violation cost, in: auction, unit: EUR}
  area_floor: {term: least that the area must clear, in: constraints, unit: MW}
  area_ceiling: {term: most that the area may clear, in: constraints, unit: MW}
  area_cleared_mw: {term: capacity cleared in the area, in: constraints, unit: MW}
  area_waiting_mw: {term: one-year capacity left uncleared in the area, in: constraints, unit: MW}
  charged_price: {term: violation price that the clearing charges, in: violation_prices, unit: EUR/MW}
  unit_cleared_mw: {term: capacity that the unit cleared, in: units, unit: MW}
  unit_waiting_mw: {term: the unit's one-year capacity left uncleared, in: units, unit: MW}
  uncleared_mw: {term: quantity left uncleared, in: offers, unit: MW}
  dear_multi_year:
    {term: a multi-year pair priced above the clearing price, in: offers, type: boolean}
  barred: {term: the pair may not clear, in: offers, type: boolean}
  exempt_pair: {term: Exempt Price-Quantity Pair, in: offers, type: boolean}
  available: {term: neither barred nor behind a barred pair, in: offers, type: boolean}
  all_or_nothing: {term: the pair clears whole or not at all, in: offers, type: boolean}
  forced_mw: {term: least that the pair must clear, in: offers, unit: MW}
  rank: {term: place of the pair in its unit's order, in: offers, unit: EUR/MW}
  cheaper_uncleared_mw:
    {term: uncleared capacity in the unit's cheaper pairs, in: offers, unit: MW}
  goes_first: {term: a one-year pair that exempt pairs wait on, in: offers, type: boolean}
  waits_on: {term: area whose one-year pairs go first, in: offers, type: text}
  waiting_mw: {term: one-year capacity that had to clear first, in: offers, unit: MW}
