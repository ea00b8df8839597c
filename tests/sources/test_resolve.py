"""What a SOURCE may be."""

import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import flowshop_opt as fs

TIMES = [[5, 9, 12], [7, 3, 8], [11, 6, 4]]
TEXT = "Job,M1,M2,M3\nA,5,9,12\nB,7,3,8\nC,11,6,4\n"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def names(source):
    return [shop.name for shop in fs.read_all(source)]


def test_an_instance_passes_through():
    shop = fs.Instance(TIMES)
    assert fs.read(shop) is shop
    assert fs.read_all([shop])[0] is shop


def test_a_file_wins_over_a_built_in_name(here):
    assert fs.read("ta001").num_jobs == 20
    (here / "ta001").write_text(TEXT)
    assert fs.read("ta001").times.tolist() == TIMES


def test_a_hash_may_be_part_of_a_file_name(here):
    (here / "plan#2.csv").write_text(TEXT)
    assert names("plan#2.csv") == names("plan#2.csv#1") == ["plan#2"]


@pytest.mark.parametrize(
    "source", ["ta000", "ta121", "ta010-ta001", "ta119-ta125", "no.csv", "", []]
)
def test_bad_ranges_and_names_are_errors(source):
    with pytest.raises(fs.InputError):
        fs.read_all(source)


def test_lists_mix_sources_and_names_stay_distinct(here):
    for folder in "a", "b":
        (here / folder).mkdir()
        (here / folder / "shop.csv").write_text(TEXT)
    sources = iter(["a/shop.csv", "b", "ta002-ta003", "ta002", TIMES, np.array(TIMES)])
    expected = ["a/shop.csv", "b/shop", "ta002", "ta003", "ta002#2", "instance", "instance#2"]
    assert names(sources) == expected


def test_a_folder_passes_over_other_files_aloud_but_not_damaged_ones(here, caplog):
    others = {"README": "20 5\n", "best.csv": "name,makespan\ns2,40\n", "v.csv": "a,4\nb,5\n"}
    for name, text in {"s10.csv": TEXT, "s2.csv": TEXT, **others}.items():
        (here / name).write_text(text)
    assert names(here) == ["s2", "s10"]
    assert all(name in caplog.text for name in others)
    (here / "s3.csv").write_text(TEXT.replace("7", ""))
    with pytest.raises(fs.InputError, match=r"s3\.csv, line 3"):
        fs.read_all(here)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert fs.read("-").times.tolist() == TIMES


def test_arrays_take_the_same_choices():
    shop = fs.read(np.array(TIMES).T, jobs_in="columns", columns=[3, "M1"])
    assert shop.times.tolist() == [[row[2], row[0]] for row in TIMES]
    with pytest.raises(fs.InputError, match="rows"):
        fs.read(TIMES, jobs_in="row")


def frame(**extras):
    return pd.DataFrame(TIMES, columns=["Cut", "Drill", "Paint"]).assign(**extras)


@pytest.mark.parametrize(
    "table",
    [
        frame(due_date=[30, 20, 10]),
        frame().apply(pd.to_timedelta, unit="min"),
        frame(Milloin=pd.Timestamp("2025-03-01")),
        frame(Yht=[26, 18, 21]),
        frame(job=[101, 102, 105]),
        frame().rename_axis("Työ").reset_index(),
        frame().T.set_axis(["M1", "M2", "M3"]),
        frame(job=list("ABC")).melt("job", var_name="machine", value_name="time"),
    ],
)
def test_read_sorts_out_the_frames_that_instance_refuses(table):
    assert fs.read(table).times.tolist() == TIMES
    with pytest.raises(fs.InputError, match=r"fs\.read"):
        fs.Instance(table)


@pytest.mark.parametrize("make", [fs.Instance, fs.read])
def test_frames_keep_their_names_and_their_decimals(make):
    indexed = frame().set_axis(list("ABC"))
    for table in indexed, indexed.reset_index(names="Teil"), indexed.rename_axis("job"):
        assert make(table) == fs.Instance(TIMES, jobs="ABC", machines=list(indexed))
    mixed = pd.DataFrame({"a": np.float32([0.1, 2]), "b": [3, 4]})
    assert make(mixed).ticks.tolist() == [[1, 30], [20, 40]]
    with pytest.raises(fs.InputError):
        make(frame(Pack=[1, None, 2]))


def test_plain_sources_import_nothing_heavy(here):
    (here / "shop.csv").write_text(TEXT)
    code = "import sys, flowshop_opt as fs; fs.read_all(['ta001', 'shop.csv']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "numba", "python_calamine", "charset_normalizer"} & set(loaded)
