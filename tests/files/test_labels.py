"""The labels beside the names in a header. Any warning that a test does not ask for fails it."""

import re

import openpyxl
import pytest

import hfmodels as hf
from hfmodels.files import read_tasks

pytestmark = pytest.mark.usefixtures("no_other_warning")
COSTS = {"mtbf": 5e4, "inspection_cost": 10, "repair_cost": 50, "demand_rate": 1e-5}
PER_HOUR = [
    *("(per hour)", "[1/h]", "(h^-1)", "(h⁻¹)", "(hr-1)", "/h", "per FH", "(failures/hour)"),
    *("(hourly)", "(per flight hour)", "(per unit per h)", "(1/h, estimated)", "(pro Stunde)"),
]
HOURS = ["(h)", "hrs", "in hours", "[FH]", ", h", "_hours", "(operating hours)", "(h per failure)"]
YEARS = ["(years)", "yrs", "(a)", "in years", "[Jahre]", "(calendar years)", "(y, from new)"]


@pytest.mark.parametrize("rate", PER_HOUR)
def test_a_rate_agrees_with_hours_and_not_with_years(tasks, rate):
    assert tasks({f"failure_rate {rate}": 1e-3, "horizon (h)": 9}).item.process.scale == 1000
    with pytest.raises(hf.InputError, match="different units"):
        tasks({f"failure_rate {rate}": 1e-3, "horizon (years)": 9})


@pytest.mark.parametrize("time", HOURS + YEARS)
def test_a_time_agrees_only_with_its_own_unit(tasks, time):
    own, other = ("per h", "p.a.") if time in HOURS else ("p.a.", "per h")
    assert tasks({f"MTBF {time}": 50, f"demand_rate ({own})": 1}).item.process.scale == 50
    with pytest.raises(hf.InputError, match="different units"):
        tasks({f"MTBF {time}": 50, f"demand_rate ({own})": 1, f"max_risk ({other})": 0.1})


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("MTBF hrs", "hrs"),
        ("mtbf (FH)", "FH"),
        ("mtbf [Flight hours]", "Flight hours"),
        ("Lambda (per day)", "day"),
        ("lambda (annual)", "years"),
        ("mtbf (estimated)", None),
    ],
)
def test_the_unit_is_passed_on_as_it_was_typed(tasks, header, unit):
    assert tasks({header: 5}).time_unit == unit


@pytest.mark.filterwarnings("ignore::hfmodels.FileWarning")
def test_a_label_that_is_not_understood_agrees_only_with_itself(tasks):
    assert tasks({"mtbf (shifts)": 9, "demand_rate (per shift)": 1}).time_unit is None
    for other in ({"horizon (h)": 9}, {"horizon (batches)": 9}):
        with pytest.raises(hf.InputError, match=r"different units.*only a remark"):
            tasks({"mtbf (shifts)": 9, **other})
    with pytest.raises(hf.InputError, match="the row is in h and the header in shifts"):
        tasks({"mtbf (shifts)": 9, "time_unit": "h"})


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"lambda": 1, "horizon (months)": 4}, "failure_rate is taken to be per month."),
        ({"lambda (1/h)": 1, "horizon": 4}, "horizon is taken to be in hours."),
        ({"mtbf (shifts)": 9}, "label that is not understood"),
        ({"mtbf": 9, "max_mfdt (agreed)": 0.1}, "label that is not understood"),
        ({"failure_rate (hours)": 9}, "not as the time between events"),
        ({"failure_rate (leaks per h)": 9}, "plain count of events"),
        (COSTS | {"accident_cost ($/yr)": 9}, "not as a rate"),
        (
            COSTS
            | {
                "accident_cost": 9,
                "downtime_cost": 1,
                "inspection_time (min)": 1,
                "repair_time (min)": 1,
            },
            "downtime_cost is taken to be per minute",
        ),
    ],
)
def test_what_is_open_to_doubt_gets_a_warning(tasks, cells, message):
    with pytest.warns(hf.FileWarning, match=message):
        tasks(cells)


def test_no_doubt_is_left_by_the_rows_own_unit_or_an_empty_column(tasks):
    assert tasks({"mtbf (h)": 9, "horizon": 5, "time_unit": "FH"}).time_unit == "FH"
    assert tasks({"mtbf (h)": 9, "horizon": "", "max_risk (per year)": ""}).time_unit == "h"


@pytest.mark.parametrize(
    "label",
    [
        *("($M)", "(M$)", "(k€)", "(€k)", "(kEUR)", "(MUSD)", "(USDm)", "(£m)", "($MM)", "($bn)"),
        *("(TEUR)", "(T€)", "($B)", "(Mio. €)", "(Tsd)", "(in thousands)", "(millions)", "(lakh)"),
        *(
            "('000)",
            "($000s)",
            "(x1000)",
            "(1,000 USD)",
            "(10^6)",
            "(10³ €)",
            "(1e6)",
            "(k)",
            "(万元)",
        ),
        *(
            "$M",
            "in k€",
            "MSEK",
            "(cents)",
            "(MUS$)",
            "(miles de €)",
            "(₹ L)",
            "(x10)",
            "[EUR] (k)",
        ),
    ],
)
def test_a_multiplier_on_a_cost_is_refused(tasks, label):
    with pytest.raises(hf.InputError, match=r"column accident_cost: .* is not converted"):
        tasks(COSTS | {f"accident_cost {label}": 50})


@pytest.mark.parametrize(
    "label",
    [
        "(USD)",
        "EUR",
        "$",
        "(2024 prices)",
        "(incl. 10% VAT)",
        "(O&M)",
        "(per event)",
        "(MXN)",
        "(C$)",
        "(B check)",
    ],
)
def test_other_remarks_on_a_cost_pass(tasks, label):
    assert tasks(COSTS | {f"accident_cost {label}": 50}).item.accident_cost == 50


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        *(
            ({f"lambda ({text})": 5}, "not converted")
            for text in ("FIT", "1e-6/h", "%/yr", "per kh", "ppm", "per M h")
        ),
        ({"MTBF 1000 h": 5}, "not converted"),
        ({"mtbf": 5, "max_mfdt ‰": 0.5}, "not converted"),
        ({"mtbf (1/h)": 5}, "the unit of a rate, but this column is a time"),
        ({"lambda (h/yr)": 5}, "not the unit of a rate"),
        ({"mtbf (h, days)": 5}, "more than one unit"),
        ({"mtbf": 5, "max_mfdt (hours)": 0.5}, "must be another quantity"),
        ({"mtbf": 5, "coverage (diagnostic)": 0.5}, "diagnostic coverage is another"),
        ({"lambda (per demand)": 5}, "rate of another kind"),
        ({"mtbf (h)": 5, "UoM": "months"}, "its column UoM in months"),
        ({"lambda (safe)": 5}, "rate of another kind"),
        ({"mtbf (spurious)": 5}, "rate of another kind"),
        ({"mtbf": 5, "repair_cost (USD)": 1, "accident_cost €": 1}, "different currencies"),
        (COSTS | {"repair_cost": "$5", "accident_cost": "9 €"}, "different currencies"),
        (COSTS | {"repair_cost": "£5", "accident_cost (EUR)": 9}, "different currencies"),
        ({"mtbf": 5, "downtime_cost ($/day)": 1, "repair_time (h)": 1}, "different units"),
        ({"mtbf": 5, "MTBF unit": "h", "Interval unit": "MO"}, "MTBF unit is in h and its column"),
    ],
)
@pytest.mark.filterwarnings("ignore::hfmodels.FileWarning")
def test_refusals(tasks, cells, message):
    with pytest.raises(hf.InputError, match=message):
        tasks(cells)


def test_a_sign_agrees_with_its_currencies(tasks):
    assert tasks(COSTS | {"repair_cost": "$5", "accident_cost (CAD)": 9}).item.repair_cost == 5


@pytest.mark.parametrize("label", ["(%)", "%", "[percent]", "in %", "(per cent)", "(0-100 %)"])
def test_a_percentage(tasks, label):
    assert tasks({"mtbf": 9, f"max_mfdt {label}": "0,5"}).max_mfdt == 0.005


@pytest.mark.parametrize("label", ["(0-1)", "(fraction)", "(per cycle)", "[-]"])
def test_a_plain_share(tasks, label):
    assert tasks({"mtbf": 9, f"max_mfdt {label}": "0,5"}).max_mfdt == 0.5


def test_a_label_in_a_band_or_a_title_counts_too(tasks):
    assert tasks({"mtbf": 9}, above="Units;hours\n").time_unit == "hours"
    assert tasks({"mtbf": 9}, above="Currency;EUR\n").time_unit is None
    assert tasks({"mtbf": 9}, above=";MTBF in years\n").time_unit == "years"
    for band in (";;;;;Losses ($M)\n", ";;Costs;;Risk in $M\n", ";;;;;$M\n;\n"):
        with pytest.raises(hf.InputError, match=r"column accident_cost: .* not converted"):
            tasks(COSTS | {"accident_cost": 9}, above=band)
    with pytest.raises(hf.InputError, match="diagnostic coverage is another"):
        tasks({"mtbf": 9, "coverage": 0.9}, above=";;Diagnostic\n")
    for title in ("All costs in k€", "Rates per million hours", "Failure data (FIT)"):
        with pytest.warns(hf.FileWarning, match="row 1 speaks of a multiplier"):
            tasks(COSTS | {"accident_cost": 9}, above=f"{title}\n")
    tasks({"mtbf": 9}, above="Valves in K block\n")


@pytest.mark.parametrize(
    ("column", "header", "message"),
    [
        ("accident_cost", "Loss M€", "not converted"),
        ("mtbf", "Life in 1000 h", "not converted"),
        ("failure_rate", "Failures per year", "different units"),
        ("failure_rate", "Annual rate", "different units"),
    ],
)
def test_a_mapped_header_keeps_its_label(tasks, column, header, message):
    with pytest.raises(hf.InputError, match=re.escape(message)):
        tasks({header: 9, "horizon (h)": 1}, columns={column: header})


def test_a_row_of_units_below_the_header(tmp_path):
    (path := tmp_path / "t.csv").write_text("name,lambda,max_mfdt,horizon\n,1/h,%,h\nx,0.1,2,9")
    (task,) = read_tasks(path)
    assert (task.max_mfdt, task.time_unit, task.row) == (0.02, "h", 3)
    for cell in ("9 h", "5%"):  # a row of data is never taken for one
        path.write_text(f"name,mtbf\nx,{cell}\ny,9")
        with pytest.raises(hf.InputError, match="row 2, column mtbf"):
            read_tasks(path)


@pytest.mark.parametrize(
    ("column", "code", "outcome"),
    [
        ("F", '"$"0.0"M"', "not converted"),
        ("F", r"0\ \k", "not converted"),
        ("F", "[$€-407] 0", "different currencies"),
        ("G", '0.0"%"', "may be a share or a percentage"),
        ("H", '0 "months"', "different units"),
        ("F", '"$"0.0,,"M"', None),
        ("G", "0.0%", None),
        ("H", '"$"0', None),
    ],
)
@pytest.mark.filterwarnings("ignore::hfmodels.FileWarning")
def test_a_unit_in_a_number_format_is_a_label(tmp_path, column, code, outcome):
    row, book = COSTS | {"accident_cost": 5, "max_mfdt": 0.5, "horizon": 9}, openpyxl.Workbook()
    book.active.append(["name", *row])
    book.active.append(["x", *row.values()])
    for place, own in (("B", '0 "h"'), ("C", '"$"0'), (column, code)):
        book.active[f"{place}2"].number_format = own
    book.save(tmp_path / "t.xlsx")
    if outcome:
        with pytest.raises(hf.InputError, match=outcome):
            read_tasks(tmp_path / "t.xlsx")
    else:
        (task,) = read_tasks(tmp_path / "t.xlsx")
        assert (task.time_unit, task.max_mfdt, task.item.accident_cost) == ("h", 0.5, 5)


def test_downtime_has_a_unit_of_its_own(tasks):
    row = COSTS | {"accident_cost": 9, "inspection_time (h)": 1, "repair_time hrs": 1}
    for label in ("($/h)", "(hourly)", "EUR per hour"):
        assert tasks(row | {f"downtime_cost {label}": 80}).item.downtime_cost == 80
    with pytest.raises(hf.InputError, match="different units"):
        tasks(row | {"downtime_cost (per shift)": 80})


def test_a_mapped_header_passes_on_its_unit_and_nothing_else(tasks):
    for header, unit in (("Total flight hours", "flight hours"), ("Min life at start", None)):
        assert tasks({header: 9}, columns={"mtbf": header}).time_unit == unit
    assert tasks({"Life (days)": 9}, columns={"mtbf": "Life"}).time_unit == "days"
    with pytest.raises(hf.InputError, match="not converted"):
        tasks(COSTS | {"Loss in $000": 9}, columns={"accident_cost": "Loss in $000"})


@pytest.mark.filterwarnings("ignore::hfmodels.FileWarning")
def test_what_follows_a_name_is_a_label_only_if_it_is_understood(tasks):
    for header in ("lambda d", "lambda 2"):
        with pytest.raises(hf.InputError, match="is this failure_rate"):
            tasks({"mtbf": 9, header: 1e-3})
    with pytest.raises(hf.InputError, match="different currencies"):
        tasks(COSTS | {"repair_cost": "5 USD", "accident_cost ($, CAD)": 9})
