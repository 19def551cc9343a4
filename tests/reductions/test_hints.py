import random

import networkx as nx
import pytest

import gmorph
from tests.oracle import random_graph, random_reduction, to_networkx


def test_names_lead_to_a_reduction_that_takes_far_longer_without():
    rng = random.Random(8)
    packed = random_graph(rng, 120, density=0.03, bipartite=True)
    reduced, planted = random_reduction(rng, packed, 20, merge_share=0)
    source = nx.relabel_nodes(to_networkx(packed), "a{}".format)
    target = nx.relabel_nodes(to_networkx(reduced), "b{}".format)
    bare = map(nx.convert_node_labels_to_integers, (source, target))
    assert gmorph.find_reduction(*bare, work_limit=10**6).status == "unknown"
    for v, x in enumerate(planted):
        if x >= 0 and packed.labels[v] == 0:
            source.nodes[f"a{v}"]["name"] = target.nodes[f"b{x}"]["name"] = f"protein {v}"
    assert gmorph.find_reduction(source, target, work_limit=10**6, best=False).status == "yes"


def test_cores_are_checked_and_change_no_answer():
    pair = nx.DiGraph(["ab", "ac"]), nx.DiGraph(["xy"])
    assert gmorph.find_reduction(*pair, cores=2).status == "yes"
    with pytest.raises(gmorph.SettingError, match="cores"):
        gmorph.find_reduction(*pair, cores=1.5)
