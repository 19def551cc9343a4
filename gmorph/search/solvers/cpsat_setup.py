"""How CP-SAT is run: on one core, within limits, and with Ctrl-C left to Python.

OR-Tools takes half a second to load, so it is imported on first use.
"""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import TYPE_CHECKING

from gmorph.search.problem import Limits

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, CpSolver

# CP-SAT counts its work in "deterministic seconds".
_SECONDS_PER_STEP = 1e-8


def new_model() -> "CpModel":
    from ortools.sat.python.cp_model import CpModel

    return CpModel()


def solve(model: "CpModel", limits: Limits, **parameters: object) -> tuple["CpSolver", str]:
    """The solver, which holds the solution, and the name of its status, such as "OPTIMAL"."""
    from ortools.sat.python.cp_model import CpSolver

    solver = CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.random_seed = 1, limits.seed % 2**31
    settings.max_time_in_seconds = limits.seconds
    settings.max_deterministic_time = limits.work * _SECONDS_PER_STEP
    # CP-SAT's own handler would leave the next Ctrl-C to kill the process.
    settings.catch_sigint_signal = False
    for name, value in parameters.items():
        setattr(settings, name, value)
    # Python sees a signal only while its main thread is outside the solver.
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(solver.solve, model)
        try:
            return solver, solver.status_name(running.result())
        finally:
            while wait([running], timeout=0.01).not_done:
                solver.stop_search()
