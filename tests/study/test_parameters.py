import pytest

from hfmodels import InputError
from hfmodels.study.parameters import as_yaml, declared, settle

CELL = """
%matplotlib inline
rate: float = 1e-5  # demands, with x = 1 [per FH; ≥ 0]
cycles = 3  # [count]
intervals = [700, 800]  # the options [FH; > 0]
# each check [FH; > 0]
packages = {
    "A": 250,
}
label = "# not a comment"
draft = False
log = ""  # a log [file]
limit = None  # optional [0 to 1]
"""
PARAMETERS = declared(CELL)


def test_reads_meaning_unit_and_range():
    rate, packages = PARAMETERS["rate"], PARAMETERS["packages"]
    assert (rate.default, rate.meaning, rate.unit, rate.range) == (
        1e-5,
        "demands, with x = 1",
        "per FH",
        "≥ 0",
    )
    assert (packages.default, packages.meaning) == ({"A": 250}, "each check")
    assert PARAMETERS["label"].meaning == ""


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("rate", "2e-5", 2e-5),
        ("cycles", "010", 10),
        ("intervals", "[1e3, 2_000.5]", [1000, 2000.5]),
        ("intervals", "500", [500]),
        ("intervals", "[50,100]", [50, 100]),
        ("intervals", "[50,100,1000]", [50, 100, 1000]),
        ("intervals", "[50,100, 200]", [50, 100, 200]),
        ("intervals", "[700,800, 900]", [700, 800, 900]),
        ("packages", "{no: 1, 007: 2}", {"no": 1, "007": 2}),
        ("label", "1.10", "1.10"),
        ("log", "", ""),
        ("draft", "Yes", True),
        ("limit", "0.1", 0.1),
        ("limit", "none", None),
    ],
)
def test_a_value_takes_the_form_of_the_default(name, text, value):
    assert settle(PARAMETERS, [(name, text)], None) == {name: value}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("rate", "2,6", "decimal point"),
        ("rate", "nan", "finite"),
        ("rate", "", "has no value"),
        ("cycles", "2.5", "whole number"),
        ("intervals", "[]", "must have the form of"),
        ("intervals", "[700, -1]", "above 0, not -1"),
        ("intervals", "[[700]]", "must have the form of"),
        ("rate", "10%", "such as 0.25, with no unit, % sign"),
        ("intervals", "[700", "cannot be read. Check its brackets"),
        ("intervals", "500, 750", "needs brackets"),
        ("intervals", "[1,500, 2,500]", "has 1,500, which may be one number or several"),
        ("intervals", "[500, 100,000]", "has 100,000"),
        ("intervals", "[750, 1,500]", "has 1,500"),
        ("intervals", "[1,000]", "has 1,000"),
        ("packages", "{A:500}", "space after each colon"),
        ("packages", "{A: 1,500}", "no thousands marks"),
        ("packages", "250", "must have the form of"),
        ("packages", "{A: 1, A: 2}", "gives A twice"),
        ("limit", "high", "must be a number"),
    ],
)
def test_a_bad_value_is_named(name, text, message):
    with pytest.raises(InputError, match=f"{name}.*{message}"):
        settle(PARAMETERS, [(name, text)], None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(tmp_path, encoding):
    file = tmp_path / "p.yaml"
    file.write_bytes("rate: 3e-5\r\nlabel: Luleå\r\ncycles: 4\r\n".encode(encoding))
    assert settle(PARAMETERS, [("cycles", "5")], file) == {
        "rate": 3e-5,
        "label": "Luleå",
        "cycles": 5,
    }


def test_what_is_written_as_yaml_is_read_back(tmp_path):
    values = {
        "rate": 1e-7,
        "intervals": list(range(1, 60)),
        "packages": {"no": 1, "007": 2, "a: b, #c": 3, "Luleå": 4},
        "label": " *it's* \n null",
        "log": "",
        "draft": True,
        "limit": None,
    }
    (file := tmp_path / "p.yaml").write_text(as_yaml(values), encoding="utf-8")
    assert settle(PARAMETERS, [], file) == values


def test_a_few_aliases_cannot_stand_for_billions_of_entries():
    levels = [f"&n{i + 1} [{', '.join([f'*n{i}'] * 10)}]" for i in range(6)]
    with pytest.raises(InputError, match="more than 1,000,000 entries"):
        settle(PARAMETERS, [("intervals", f"[&n0 [1], {', '.join(levels)}]")], None)
