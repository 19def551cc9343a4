"""Checking the common reductions that the store holds."""

from collections.abc import Iterator

from gmorph.distances.common import METRICS, checked_graph
from gmorph.errors import SoundnessError
from gmorph.repository.results import Results
from gmorph.repository.store.distances import stored_findings
from gmorph.repository.store.graphs import read_graphs


def stored_faults(results: Results) -> Iterator[str | None]:
    """For each stored common reduction, why it fails its check, or None."""
    graphs = read_graphs(results.store)
    names = {model.digest: model.name for model in results.models}
    for metric in METRICS:
        for finding in stored_findings(results.store, metric).new_records():
            digests = finding.first, finding.second
            if finding.common and graphs.keys() >= set(digests):
                try:
                    checked_graph(graphs[digests[0]], graphs[digests[1]], finding.common, metric)
                    yield None
                except (SoundnessError, IndexError, ValueError) as error:
                    pair = " and ".join(names.get(digest, digest) for digest in digests)
                    yield f"the common reduction of {pair}: {error}"
