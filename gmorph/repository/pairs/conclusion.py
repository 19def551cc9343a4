"""The end of the search: the final answers, as the files that `Answers` reads."""

from collections import Counter
from pathlib import Path

import numpy as np

from gmorph.files.atomic import replacing_folder, write_json
from gmorph.repository.matrices import files
from gmorph.repository.matrices.files import RowFile
from gmorph.repository.matrices.statuses import NO, STATUS_NAMES, UNKNOWN, YES
from gmorph.repository.pairs.efforts import record_effort
from gmorph.repository.pairs.knowledge import Knowledge
from gmorph.repository.pairs.plan import read_plan
from gmorph.repository.results import Results
from gmorph.repository.runs.messages import announce
from gmorph.repository.store.answers import GONE
from gmorph.repository.store.collection import Place
from gmorph.repository.views.matrices import TRANSITIVITY
from gmorph.search.invariants.screening import SCREEN_NAMES, screen

_WITHOUT_SEARCH = ("isomorphism", TRANSITIVITY)


def gather_answers(results: Results, answers: Path, summary: Path) -> None:
    announce("gathering the answers")
    knowledge, names = Knowledge(results), list(dict.fromkeys((*SCREEN_NAMES, *_WITHOUT_SEARCH)))
    record_effort(results, knowledge.unknown())
    with (
        replacing_folder(answers) as folder,
        RowFile.zeros(folder / files.METHODS, knowledge.count, np.uint8) as methods,
        RowFile.zeros(folder / files.SECONDS, knowledge.count, np.float32) as seconds,
    ):
        places = _enter_searches(results, methods, seconds, names)
        tally = _enter_the_rest(results, knowledge, folder, methods, names)
        write_json(folder / files.INDEX, {"methods": names, "places": places})
    decided_by = {
        STATUS_NAMES[status]: {
            name: tally[status, code] for code, name in enumerate(names) if tally[status, code]
        }
        for status in (YES, NO)
    }
    plan = read_plan(results.file("plan"))
    unused = max(plan.seconds, 0) * (results.seconds_for("mappings") > 0)
    figures = {
        "rounds": plan.earlier,
        "seconds_left_for_arrows": round(plan.for_arrows + unused, 2),
    }
    write_json(summary, {"decided_by": decided_by, **figures})


def _enter_searches(
    results: Results, methods: RowFile, seconds: RowFile, names: list[str]
) -> list[tuple[Place, list[int]]]:
    """Returns the sources that have a mapping at each place of the store. Adds to `names`."""
    places: dict[Place, set[int]] = {}
    for place, row in results.searches().new_rows():
        statuses, ours = row.statuses, row.targets != GONE
        spent = seconds[row.source]
        np.add.at(spent, row.targets[ours], row.seconds[ours])
        seconds[row.source] = spent
        if (decided := ours & (statuses != UNKNOWN)).any():
            names += [name for name in dict.fromkeys(row.methods) if name not in names]
            method, codes = methods[row.source], np.array([*map(names.index, row.methods)])
            method[row.targets[decided]] = codes[row.outcomes[decided]]
            methods[row.source] = method
        if len(row.images):
            places.setdefault(place, set()).add(row.source)
    return [(place, sorted(sources)) for place, sources in places.items()]


def _enter_the_rest(
    results: Results, knowledge: Knowledge, folder: Path, methods: RowFile, names: list[str]
) -> Counter[tuple[int, int]]:
    """Write the statuses, and what decided the unsearched pairs. Counts pairs of models."""
    with np.load(results.file("screen")) as stored:
        profiles = np.asfortranarray(stored["profiles"])
    of_screen = np.array([*map(names.index, SCREEN_NAMES)], np.uint8)
    isomorphism, transitivity = map(names.index, _WITHOUT_SEARCH)
    classes, tally = results.class_of, np.zeros(len(STATUS_NAMES) * len(names), np.int64)
    with (
        RowFile.zeros(folder / files.CLASS_STATUS, knowledge.count, np.uint8) as by_class,
        RowFile.zeros(folder / files.STATUS, len(classes), np.uint8) as by_model,
    ):
        for source, members in enumerate(results.classes):
            status, method = knowledge.statuses(source), methods[source]
            implied = of_screen[screen(profiles, [source])[0]]
            implied[(implied == 0) & (status != UNKNOWN)] = transitivity
            implied[source] = isomorphism
            by_class[source] = status
            methods[source] = method = np.where(method, method, implied)
            for member in members:
                by_model[results.index(member)] = status[classes]
            codes = status * np.intp(len(names)) + method
            tally += len(members) * np.bincount(codes[classes], minlength=len(tally))
    tally[YES * len(names) + isomorphism] -= len(classes)
    return Counter({divmod(code, len(names)): count for code, count in enumerate(tally.tolist())})
