"""Seeded damage to good files: the answer is an instance or our own error, never a crash."""

import io
import json
import random

import openpyxl
import pytest

import flowshop_opt as fs
from flowshop_opt.sources.files import file_instances
from flowshop_opt.sources.reading import Choices
from support import random_times

GOOD = [
    "Plan\n\nJob,M1,M2,Due\n,min,min,\nA,5,9.5,3\nB,7,3,4\nC,1,6,5\nTotal,13,18.5,\n",
    "Machine;1;2;3\nM1;1,5;2;3\nM2;4;1.234,5;6\n",
    "Job\tCut\tDrill\nA\t1:30\t0:45\nB\t2 h\t5 min\n",
    "Job 1 2 3\nMachine 1 5 7 9\nMachine 2 4 8 6\n",
    "number of jobs, number of machines :\n3 2 87365422 12 11\nprocessing times :\n5 7 9\n4 8 6\n"
    * 2,
    "instance a\n3 2\n0 5 1 4\n0 7 1 8\n0 9 1 6\n",
    "3 2\n[[5 4]\n [7 8]\n [9 6]]\n",
    "instance,job,step,machine,time\nx,A,1,M1,3\nx,A,2,M2,4\nx,B,1,M1,5\nx,B,2,M2,6\n",
    json.dumps({"instances": [{"name": "a", "jobs": ["A", "B"], "times": [[1, 2.5], [3, 4]]}]}),
    json.dumps({"jobs": [{"id": 1, "operations": [{"machine": 0, "time": 4}]}, {"times": [3]}]}),
    json.dumps([[[0, 1], [1, 2]], [[0, 3], [1, 4]]]),
]
SPLINTERS = [
    *(bytes([byte]) for byte in b'\n\n\n ,,;\t"#-.:[]{}0129ex|\x00\xff'),
    *(
        word.encode()
        for word in ["", "", "²", "٣", "1e999", "9" * 30, "Total", "Job", "null", "[]"]
    ),
]
CHOICES = [Choices(), Choices(), Choices("columns"), Choices("rows", ("2", "1"))]


def damaged(data, rng):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        data = data[:at] + rng.choice(SPLINTERS) + data[at + rng.choice([0, 0, 1, 1, 3, 12, 99]) :]
    return data


def outcomes(data, rounds, seed=0):
    rng = random.Random(seed)
    for _ in range(rounds):
        try:
            yield bool(file_instances(damaged(data, rng), "shop", rng.choice(CHOICES)))
        except fs.InputError as error:
            assert str(error).startswith("shop")
            yield False


@pytest.mark.parametrize("text", GOOD)
def test_damaged_text_gives_an_instance_or_our_error(text):
    assert False in set(outcomes(text.encode(), 300))


def test_a_damaged_workbook_gives_an_instance_or_our_error():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in random_times(0, 4, 3):
        book.active.append(row)
    book.save(stream)
    assert False in set(outcomes(stream.getvalue(), 200))


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("has_header", [True, False])
@pytest.mark.parametrize("has_names", [True, False])
def test_one_spoilt_time_is_always_refused(separator, has_header, has_names):
    for job in range(4):
        for machine in range(3):
            for spoilt in "", "x", "4x", "-4", "n/a", "1.2.3":
                rows = [list(map(str, row)) for row in random_times(job, 4, 3, low=10)]
                rows[job][machine] = spoilt
                rows = [["M1", "M2", "M3"]] * has_header + rows
                names = ["Job"] * has_header + list("ABCD")
                rows = [[name] * has_names + row for name, row in zip(names, rows, strict=True)]
                text = "\n".join(map(separator.join, rows))
                with pytest.raises(fs.InputError):
                    print(text, file_instances(text.encode(), "shop", Choices()))
