import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import flowshop_opt as fs


def test_decimal_times_add_exactly():
    assert fs.evaluate([[0.1, 0.2]], [0]).makespan == Decimal("0.3")


@pytest.mark.parametrize("time", [0.3, 0.1 + 0.2, "0.30", Decimal("0.3"), Fraction(3, 10)])
def test_every_spelling_of_a_time_gives_the_same_instance(time):
    assert fs.Instance([[time, 2]]) == fs.Instance([["0.3", 2]])


def test_whole_times_stay_integers():
    shop = fs.Instance(np.array([[2.0, 3.0]]))
    assert shop.times.dtype == np.int64
    assert type(fs.evaluate(shop, [0]).makespan) is int


def test_an_instance_cannot_be_changed_even_after_pickling():
    given = np.array([[1, 2], [3, 4]])
    for shop in fs.Instance(given), pickle.loads(pickle.dumps(fs.Instance(given))):
        with pytest.raises(AttributeError):
            shop.name = "other"
        with pytest.raises(ValueError, match="WRITEABLE"):
            shop.times.setflags(write=True)
    given[0, 0] = 9
    assert shop.times[0, 0] == 1


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([], "at least one job"),
        ([[]], "at least one job"),
        ([1, 2], "row of times"),
        ([[1, 2], [3]], "Job 2 has 1 times"),
        ([[1, 2], [3, -4]], "Job 2, machine 2: the time -4 is negative"),
        ([[1, float("nan")]], "Job 1, machine 2: the time is missing"),
        ([[1, "soon"]], "'soon' is not a number"),
        ([[1, True]], "True is not a number"),
        ([[2**61, 2**61]], "too many digits"),
    ],
)
def test_bad_times_are_refused_with_place_and_cause(times, message):
    with pytest.raises(fs.InputError, match=message):
        fs.Instance(times)


@pytest.mark.parametrize(
    ("names", "message"), [("AA", "repeated"), ("A", "2 jobs but 1"), ("A ", "job 2 is empty")]
)
def test_bad_names_are_refused(names, message):
    with pytest.raises(fs.InputError, match=message):
        fs.Instance([[1], [2]], jobs=names)
