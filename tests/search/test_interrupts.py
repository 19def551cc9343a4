import subprocess
import sys

INTERRUPT_CPSAT = """
import os, signal, threading
import networkx as nx
from gmorph.distances.refinement import glue, minimise
from gmorph.distances.common import nothing_in_common
from gmorph.distances.identities import NO_IDENTITIES
from gmorph.graphs.packed import pack_pair
from gmorph.search.allowance import Allowance
from gmorph.search.problem import Limits
from ortools.sat.python.cp_model import CpSolver

signal.signal(signal.SIGINT, signal.default_int_handler)
solve = CpSolver.solve

def solve_and_interrupt(solver, model):
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    return solve(solver, model)

CpSolver.solve = solve_and_interrupt
pair = pack_pair(*(nx.gnm_random_graph(25, 90, seed, directed=True) for seed in (1, 2)))
try:
    minimise(*pair, glue(nothing_in_common(*pair)), 0, NO_IDENTITIES, Allowance(Limits()), 0)
except KeyboardInterrupt:
    print("stopped")
try:
    signal.raise_signal(signal.SIGINT)
except KeyboardInterrupt:
    print("alive")
"""


def test_ctrl_c_stops_the_search_for_a_union_and_spares_the_process():
    command = [sys.executable, "-c", INTERRUPT_CPSAT]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
    assert done.stdout.split() == ["stopped", "alive"], done.stderr
