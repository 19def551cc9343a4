"""`gmorph reduce`: whether one model reduces to another, and how."""

import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gmorph.cli.certificates import certificate_option, save_certificate
from gmorph.cli.lines import print_lines
from gmorph.cli.listing import Listing
from gmorph.cli.mapping_output import (
    EXIT_STATUS,
    chance_lines,
    chance_record,
    draw_answer,
    draw_option,
    headline,
    print_answer,
)
from gmorph.cli.near_output import near_lines
from gmorph.cli.options.constraints import constraint_options
from gmorph.cli.options.graphs import PATH, timeout_option
from gmorph.cli.options.shared import convention_options, json_option
from gmorph.errors import SettingError
from gmorph.files.convention import Convention
from gmorph.reductions.constraints import Constraints

if TYPE_CHECKING:
    from gmorph.graphs.check import Relation
    from gmorph.reductions.chance.trials import Significance
    from gmorph.reductions.reduction import Reduction
    from gmorph.search.problem import Engine

_DEFAULT_LIMIT = 100


@click.command("reduce")
@click.argument("source", type=PATH)
@click.argument("target", type=PATH)
@click.option(
    "--relation",
    type=click.Choice(["sepi", "epi", "siso", "role"], case_sensitive=False),
    default="sepi",
    show_default=True,
    help="Delete and merge vertices (sepi), only merge (epi), only delete (siso), "
    "or merge so that each vertex sees all neighbours of its image (role).",
)
@click.option(
    "--engine",
    type=click.Choice(["native", "cpsat"]),
    default="native",
    show_default=True,
    help="gmorph's own searches, or the constraint model of Gay et al. on CP-SAT.",
)
@timeout_option
@click.option("--seed", default=0, show_default=True, help="Seeds the search's random choices.")
@click.option(
    "--cores",
    type=click.IntRange(min=1),
    default=1,
    show_default=True,
    metavar="N",
    help="Divide the search for a hard pair among N cores.",
)
@click.option("--first", is_flag=True, help="Give the first mapping found, not the best.")
@click.option("--all", "list_all", is_flag=True, help="List every mapping, up to --limit.")
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"List at most N mappings; 0 sets no limit. Implies --all.  [default: {_DEFAULT_LIMIT}]",
)
@click.option(
    "--significance",
    "test_chance",
    is_flag=True,
    help="After a yes, count how often SOURCE, rewired at random with the same degrees, also "
    "reduces to TARGET. This takes up to the rest of --timeout.",
)
@click.option(
    "--trials",
    type=click.IntRange(min=1),
    metavar="N",
    help="The number of rewired sources. Implies --significance.  [default: 100]",
)
@click.option(
    "--near",
    is_flag=True,
    help="Also find the map with the fewest exceptions that pairs species as `diff` does. It has "
    "a --timeout of its own, and does not change the answer or the exit status.",
)
@constraint_options
@certificate_option
@draw_option
@convention_options
@json_option
def command(
    source: Path,
    target: Path,
    relation: "Relation",
    engine: "Engine",
    timeout: float,
    seed: int,
    cores: int,
    first: bool,
    list_all: bool,
    limit: int | None,
    test_chance: bool,
    trials: int | None,
    near: bool,
    constraints: Constraints | None,
    certificate: Path | None,
    draw: Path | None,
    convention: Convention,
    as_json: bool,
) -> None:
    """Decide whether the detailed model SOURCE reduces to TARGET.

    Each is an SBML file, a GraphML file or an edge list. A yes comes with a mapping that keeps
    species with the same id, name or annotation together where it can.

    Exits with 0 for yes, 1 for no, 2 for an error and 3 for unknown.
    """
    from gmorph.files.model import read_graph
    from gmorph.reductions.chance.trials import TRIALS
    from gmorph.reductions.find import all_reductions, find_reduction, significance
    from gmorph.reductions.near.find import find_near_reduction
    from gmorph.search.allowance import Allowance, time_limit
    from gmorph.search.decide import warm_up

    graphs = read_graph(source, **asdict(convention)), read_graph(target, **asdict(convention))
    try:
        nearest = find_near_reduction(*graphs, timeout) if near else None
    except SettingError as refusal:  # the exact question still has its answer
        nearest = None
        click.echo(f"warning: {refusal}", err=True)
    warm_up(relation, engine)
    clock = Allowance(time_limit(timeout))
    answer = find_reduction(
        *graphs,
        relation,
        timeout,
        seed=seed,
        engine=engine,
        constraints=constraints,
        best=not first,
        cores=cores,
    )
    described = answer, source, target, relation
    wants_chance = test_chance or trials is not None

    def chance() -> "Significance":
        seconds, count = clock.seconds_left(), trials or TRIALS
        return significance(
            *graphs, relation, seconds, trials=count, seed=seed, constraints=constraints
        )

    more: dict[str, Any] = {"near": None if nearest is None else asdict(nearest)} if near else {}
    if wants_chance and as_json:
        more["significance"] = chance_record(chance()) if answer else None
    if list_all or limit is not None:
        others = all_reductions(*graphs, relation, clock.seconds_left(), constraints=constraints)
        listing = Listing(_best_first(answer, others), _DEFAULT_LIMIT if limit is None else limit)
        if as_json:
            mappings = list(listing)
            complete = listing.complete and answer.status != "unknown"
            print_answer(*described, as_json, mappings=mappings, complete=complete, **more)
        else:
            print_lines(*headline(*described))
            for mapping in listing:
                print_lines(", ".join(f"{vertex} -> {image}" for vertex, image in mapping.items()))
    else:
        print_answer(*described, as_json, **more)
    if nearest is not None and not as_json:
        print_lines(*near_lines(nearest))
    if wants_chance and answer and not as_json:  # last, as it can take long
        click.echo("\n".join(chance_lines(chance())))
    if certificate is not None:
        from gmorph.reductions.certified import certify

        names = source.name, target.name
        save_certificate(
            certificate, lambda: certify(answer, graphs, names, relation, constraints, timeout)
        )
    if draw is not None:
        draw_answer(answer, *graphs, draw)
    sys.exit(EXIT_STATUS[answer.status])


def _best_first(answer: "Reduction", every: Iterator[dict]) -> Iterator[dict]:
    if answer.mapping is not None:
        yield answer.mapping
        yield from (mapping for mapping in every if mapping != answer.mapping)
