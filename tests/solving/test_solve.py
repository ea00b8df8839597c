import math
from decimal import Decimal

import pytest
from hypothesis import given, settings

import flowshop_opt as fs
from flowshop_opt.models import cpsat
from flowshop_opt.solving import portfolio, second_objective
from support import OBJECTIVES, all_values, brute_force, naive_value, random_times, small_times

PAIRS = [(first, second) for first in OBJECTIVES for second in OBJECTIVES if first != second]


@pytest.mark.parametrize("objective", OBJECTIVES)
@given(small_times())
def test_auto_equals_brute_force(objective, times):
    best = fs.solve(times, objective=objective)
    assert (best.status, best.value) == ("optimal", brute_force(times, objective))
    assert naive_value(times, best.sequence, objective) == best.value
    assert best.evidence


def test_decimal_results_are_exact():
    times = random_times(5, 6, 4)
    best = fs.solve([[time / 100 for time in row] for row in times], solver="bnb,cpsat,milp")
    assert best.value == best.lower_bound == Decimal(brute_force(times)) / 100


@pytest.mark.parametrize("solver", ["auto", "bnb", "cpsat", "milp"])
def test_no_time_gives_bounds_and_never_the_published_value(solver):
    best = fs.solve("ta021", solver=solver, time_limit=0)
    assert (best.status, best.evidence) == ("feasible", ())
    assert best.lower_bound < 2297 < best.value


def test_the_same_call_takes_the_same_path():
    first, again = (fs.solve("ta043", threads=2, time_limit=120) for _ in range(2))
    assert (first.sequence, first.solvers[0].nodes) == (again.sequence, again.solvers[0].nodes)


def test_engines_that_disagree_are_a_contradiction(monkeypatch, flowshop):
    monkeypatch.setattr(cpsat, "search", lambda best, *_: best.raise_bound(best.value))
    monkeypatch.setattr(portfolio, "warm_up", lambda *_: None)
    ran = flowshop("solve", "ta011", "--solver", "bnb,cpsat", "--json")
    assert (ran.code, ran.out) == (3, "")
    assert "bnb found one of 1582" in ran.err


def test_ctrl_c_hands_back_the_best_so_far(monkeypatch):
    def interrupted(best, *_):
        raise KeyboardInterrupt

    monkeypatch.setattr(portfolio, "search", interrupted)
    with pytest.raises(fs.Interrupted) as stop:
        fs.solve("ta011")
    assert stop.value.partial.lower_bound < 1582 < stop.value.partial.value


@pytest.mark.parametrize(
    "option",
    [
        {"solver": "gurobi"},
        {"solver": ""},
        {"objective": "tardiness"},
        {"time_limit": -1},
        {"time_limit": math.nan},
        {"threads": 0},
        {"seed": -1},
        {"then": "makespan"},
    ],
)
def test_bad_options_are_refused(option):
    with pytest.raises(fs.InputError):
        fs.solve("example:mmm-1", **option)


@pytest.mark.parametrize("solver", ["auto", "cpsat,milp"])
def test_no_time_limit_at_all(solver):
    assert fs.solve("ta007", solver=solver, time_limit=math.inf).status == "optimal"


def lexicographic(times, first, second):
    seconds = all_values(times, second)
    return min((value, seconds[order]) for order, value in all_values(times, first).items())


@pytest.mark.parametrize("solver", ["auto", "cpsat,milp"])
@pytest.mark.parametrize(("first", "second"), PAIRS)
@settings(max_examples=15)
@given(small_times())
def test_a_second_objective_equals_brute_force(solver, first, second, times):
    best = fs.solve(times, objective=first, then=second, solver=solver)
    reached = tuple(naive_value(times, best.sequence, goal) for goal in (first, second))
    assert reached == (best.value, best.then.lower_bound) == lexicographic(times, first, second)


@pytest.mark.parametrize("second", ["flowtime", "combined"])
@given(times=small_times(jobs=(5, 7), machines=(2, 3)))
def test_the_capped_tree_equals_brute_force(monkeypatch, second, times):
    monkeypatch.setattr(second_objective, "_LISTED_CELLS", 0)
    monkeypatch.setattr(second_objective, "_LISTINGS_A_TURN", 1)
    best = fs.solve(times, then=second)
    assert (best.value, best.then.lower_bound) == lexicographic(times, "makespan", second)


def test_nothing_is_the_best_of_optima_that_are_not_proved():
    solution = fs.solve("ta021", objective="flowtime", then="makespan", time_limit=0)
    assert (solution.status, solution.then.lower_bound) == ("feasible", 0)
