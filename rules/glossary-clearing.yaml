# The symbols of the clearing. See docs/rule-format.md.
format: 1

symbols:
  # ---- What the clearing supplies. `best_x` is the value of x under the reference allocation.
  satisfiable: {term: some allocation meets every constraint, type: boolean, supplied: true}
  lawful: {term: the allocation breaks no rule that limits it, type: boolean, supplied: true}
  best_welfare: {term: the reference's Net Social Welfare, unit: EUR, supplied: true}
  best_violation_cost: {term: the reference's violation cost, unit: EUR, min: 0, supplied: true}
  best_unpriced_mw:
    term: the reference's violation of bounds that have no price
    unit: MW
    min: 0
    supplied: true
  gain_from_violating:
    term: most that could be gained by paying the violation prices
    unit: EUR
    min: 0
    supplied: true

  # ---- The schedule and welfare
  curve_reach_mw: {term: demand at the pair's price, in: offers, unit: MW}
  offered_ahead_mw: {term: capacity that is scheduled before the pair, in: offers, unit: MW}
  scheduled: {term: quantity scheduled when areas and inflexibility are ignored, in: offers, unit: MW}
  welfare_price:
    {term: price at which welfare charges the pair, in: offers, unit: EUR/MW, counts: [years]}
  welfare: {term: Net Social Welfare, unit: EUR}
  worth: {term: Net Social Welfare less any violation cost, unit: EUR}
  best_worth: {term: the reference's welfare less any violation cost, unit: EUR}

  # ---- Limits on the allocation
  dear_multi_year:
    {term: a multi-year pair priced above the clearing price, in: offers, type: boolean}
  barred: {term: the pair may not clear, in: offers, type: boolean}
  exempt_pair: {term: Exempt Price-Quantity Pair, in: offers, type: boolean}
  available: {term: neither barred nor behind a barred pair, in: offers, type: boolean}
  uncleared_mw: {term: quantity left uncleared, in: offers, unit: MW}
  cheaper_uncleared_mw:
    {term: uncleared capacity in the unit's cheaper pairs, in: offers, unit: MW}
  goes_first: {term: a one-year pair that exempt pairs wait on, in: offers, type: boolean}
  waiting_mw: {term: one-year capacity that had to clear first, in: offers, unit: MW}
  waiting_place:
    {term: place whose one-year capacity had to clear first, in: offers, type: text, optional: true}
  unit_cleared_mw: {term: capacity that the unit cleared, in: units, unit: MW}
  unit_waiting_mw: {term: the unit's one-year capacity left uncleared, in: units, unit: MW}
  area_floor: {term: least that the area must clear, in: constraints, unit: MW, optional: true}
  area_ceiling: {term: most that the area may clear, in: constraints, unit: MW, optional: true}
  area_cleared_mw: {term: capacity cleared in the area, in: constraints, unit: MW}
  area_waiting_mw: {term: one-year capacity left uncleared in the area, in: constraints, unit: MW}
  market_waiting_mw: {term: one-year capacity left uncleared in the whole market, unit: MW}

  # ---- Violations
  violation_allowed:
    term: no allocation meets every constraint (F.8.2.3(iii) judges the size of the violations)
    type: boolean
  charged_price:
    term: violation price that the clearing charges
    in: violation_prices
    unit: EUR/MW
    optional: true
  cost_by_step: {term: cost of the violation if it ended in this step, in: violation_prices, unit: EUR}
  area_taken_mw: {term: capacity cleared from the area's offers, in: constraints, unit: MW}
  area_short_mw: {term: the area's shortfall, in: constraints, unit: MW}
  area_over_mw: {term: the area's excess, in: constraints, unit: MW}
  area_short_cost: {term: cost of the area's shortfall, in: constraints, unit: EUR}
  area_over_cost: {term: cost of the area's excess, in: constraints, unit: EUR}
  violation_cost: {term: cost of the violations, unit: EUR}
  unpriced_mw: {term: violation of bounds that have no price, unit: MW}
