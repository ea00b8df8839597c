"""The examples in docs/input.md read as the page says."""

import re
from pathlib import Path

import flowshop_opt as fs

PAGE = Path(__file__).parents[2] / "docs" / "input.md"


def test_every_example_holds_the_same_jobs(tmp_path):
    examples = re.findall(r"```(?:text|json)\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.S)
    assert len(examples) > 5
    for example in examples:
        (tmp_path / "example").write_text(example)
        times = fs.read(tmp_path / "example").times.tolist()
        assert times in ([[5, 9], [7, 3]], [[5, 9], [7, 3], [4, 6]]), example
