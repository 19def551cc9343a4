"""The constraint model of Gay et al. (2014, section 6), solved by OR-Tools CP-SAT."""

import warnings
from functools import partial

import numpy as np
from numpy.typing import NDArray
from ortools.sat.python import cp_model

from gmorph.errors import SettingError, SoundnessError
from gmorph.graphs.check import Relation, require_valid
from gmorph.graphs.packed import DELETED, PackedGraph
from gmorph.search.problem import Decision, Limits, Restriction
from gmorph.search.solvers.cpsat_setup import solve
from gmorph.search.solvers.forked import call_forked

# On reaction graphs these cost more time than they save.
_LEFT_OUT = "cp_model_presolve", "linearization_level", "cp_model_probing_level", "symmetry_level"
# The model takes about 1.5 kB for each pair of a source arc and a target arc.
_MOST_ARC_PAIRS = 2_000_000


def decide_cpsat(
    source: PackedGraph,
    target: PackedGraph,
    relation: Relation,
    limits: Limits,
    restriction: Restriction | None = None,
) -> Decision:
    """Decide SEPI, EPI or SISO. The time limit covers building the model too."""
    if relation not in ("sepi", "epi", "siso"):
        raise SettingError(f"the cpsat engine decides sepi, epi and siso, not {relation!r}")
    if len(source.tails) * len(target.tails) > _MOST_ARC_PAIRS:
        return _give_up("its model would take gigabytes; use the native engine")
    if not limits.seconds:
        return Decision("unknown")
    search = partial(_solve, source, target, relation, limits, restriction)
    try:
        # While CP-SAT expands a large model, it heeds neither its clock nor a request to stop.
        decision = call_forked(search, limits.seconds)
    except TimeoutError:
        return Decision("unknown")
    except ChildProcessError as error:
        return _give_up(str(error))
    if decision.image is not None:
        require_valid(source, target, decision.image, relation)
    return decision


def _give_up(cause: str) -> Decision:
    warnings.warn(f"the cpsat engine left a pair unknown: {cause}", stacklevel=3)
    return Decision("unknown")


def _solve(
    source: PackedGraph,
    target: PackedGraph,
    relation: Relation,
    limits: Limits,
    restriction: Restriction | None,
) -> Decision:
    domains = _domains(source, target, relation, restriction)
    try:
        model = _Model(source, target, domains, injective=relation == "siso")
    except _EmptyDomain:
        return Decision("no", "cpsat")
    settings = dict.fromkeys(_LEFT_OUT, False) | {"search_branching": cp_model.FIXED_SEARCH}
    solver, status = solve(model.program, limits, **settings)
    if status == "INFEASIBLE":
        return Decision("no", "cpsat")
    if status == "UNKNOWN":
        return Decision("unknown")
    if status == "MODEL_INVALID":
        raise SoundnessError(f"CP-SAT refused the model: {solver.solution_info()}")
    image = np.array([solver.value(variable) for variable in model.images], np.int32)
    image[image == target.order] = DELETED
    return Decision("yes", "cpsat", image)


def _domains(
    source: PackedGraph, target: PackedGraph, relation: Relation, restriction: Restriction | None
) -> NDArray[np.bool_]:
    """Where each source vertex may go. The last column is the dummy vertex, for deletion."""
    allowed = source.labels[:, None] == target.labels
    deletable = np.full(source.order, relation != "epi")
    if restriction is not None:
        allowed &= restriction.allowed
        deletable &= ~restriction.keep
    return np.column_stack((allowed, deletable))


class _EmptyDomain(Exception):
    """A variable has no value, which CP-SAT calls an invalid model rather than a no."""


class _Model:
    """The paper's variables X (`images`) and Y (antecedents), its constraints and its strategy."""

    def __init__(
        self, source: PackedGraph, target: PackedGraph, domains: NDArray[np.bool_], injective: bool
    ) -> None:
        self.source, self.target, self.domains = source, target, domains
        self.program = cp_model.CpModel()
        self.images = [self._variable(row) for row in domains]
        self._preserve_arcs()
        of_vertices = [self._cover_vertex(x) for x in range(target.order)]
        of_arcs = [self._cover_arc(x, y) for x, y in zip(target.tails, target.heads, strict=True)]
        if injective:
            self._forbid_merges(of_vertices)
        # Antecedents first; what is left then goes to the dummy, the largest value.
        branch = self.program.add_decision_strategy
        branch(of_vertices + of_arcs, cp_model.CHOOSE_FIRST, cp_model.SELECT_MIN_VALUE)
        branch(self.images, cp_model.CHOOSE_FIRST, cp_model.SELECT_MAX_VALUE)

    def _variable(self, possible: NDArray[np.bool_]) -> cp_model.IntVar:
        if not possible.any():
            raise _EmptyDomain
        values = cp_model.Domain.from_values(np.flatnonzero(possible).tolist())
        return self.program.new_int_var_from_domain(values, "")

    def _preserve_arcs(self) -> None:
        """A table sends each arc to an arc of the target. The dummy is joined to every vertex."""
        dummy, vertices = self.target.order, np.arange(self.target.order)
        tails = np.concatenate((self.target.tails, vertices, np.full(dummy + 1, dummy)))
        heads = np.concatenate((self.target.heads, np.full(dummy, dummy), vertices, [dummy]))
        arcs = np.column_stack((tails, heads)).astype(np.int32)
        for u, v in zip(self.source.tails.tolist(), self.source.heads.tolist(), strict=True):
            table = arcs[self.domains[u][arcs[:, 0]] & self.domains[v][arcs[:, 1]]].tolist()
            self.program.add_allowed_assignments([self.images[u], self.images[v]], table)

    def _cover_vertex(self, x: int) -> cp_model.IntVar:
        antecedent = self._variable(self.domains[:, x])
        self.program.add_element(antecedent, self.images, x)
        return antecedent

    def _cover_arc(self, x: int, y: int) -> cp_model.IntVar:
        tails, heads = self.source.tails, self.source.heads
        antecedent = self._variable(self.domains[tails, x] & self.domains[heads, y])
        for ends, end in ((tails, x), (heads, y)):
            self.program.add_element(antecedent, [self.images[v] for v in ends], int(end))
        return antecedent

    def _forbid_merges(self, antecedents: list[cp_model.IntVar]) -> None:
        """Every kept vertex is the antecedent of its own image."""
        for v, image in enumerate(self.images):
            self.program.add_element(image, [*antecedents, v], v)
