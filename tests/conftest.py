import pytest
from hypothesis import HealthCheck, settings

from flowshop_opt.cli.main import run
from support import Ran

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def flowshop(capfd, tmp_path, monkeypatch):
    """Runs a command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(*arguments):
        capfd.readouterr()
        code = run(list(map(str, arguments)))
        return Ran(code, *capfd.readouterr())

    return command
