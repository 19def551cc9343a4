from gmorph.files.tables import read_tsv
from gmorph.repository.mappings.evidence import Evidence

RING = [f"Met{n} > Met{(n + 1) % 6}" for n in range(6)]


def chances(repository, **settings):
    repository.make("evidence", **settings)
    return {
        (row["source"], row["target"]): (row["strong"], row["chance_lower"], row["chance_upper"])
        for row in read_tsv(repository.outdir / "reductions.tsv")
    }


def test_strong_reductions_get_an_interval_which_the_store_keeps(repository):
    repository.add("ring", *RING)
    repository.add("copy", *RING)
    repository.add("tailed", *RING, "Met0 > Waste")
    repository.add("stranger", "A > B")
    assert {row[1:] for row in chances(repository, mapping_share=0).values()} == {("", "")}

    found = chances(repository)
    strong, lower, upper = found["tailed", "ring"]
    assert strong == "yes" and 0 < float(lower) < float(upper) < 1
    assert found["tailed", "copy"] == found["tailed", "ring"]
    assert found["tailed", "stranger"] == ("no", "", "")
    assert Evidence(repository.results()).chances.of("tailed", "ring").trials == 100
    assert chances(repository, mapping_share=0) == found
