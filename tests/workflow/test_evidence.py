import json
import shutil

import pytest
from click.testing import CliRunner

from gmorph.cli.commands.mapping import command
from gmorph.errors import SettingError
from gmorph.files.tables import read_tsv
from gmorph.repository.mappings import evidence, shard


def run(repository, **settings):
    return evidence.Evidence(repository.make("evidence", **settings))


def add_chain(repository, name, species):
    steps = zip(species.split(), species.split()[1:], strict=False)
    repository.add(name, *(f"{before} > {after}" for before, after in steps))


def members(found):
    return [family.members for family in found.families]


def rows_of(repository):
    rows = read_tsv(repository.outdir / "reductions.tsv")
    return {(row["source"], row["target"]): row for row in rows}


@pytest.fixture
def chains(repository):
    add_chain(repository, "long", "Ras Raf Mek Erk Rsk Fos")
    add_chain(repository, "short", "Mek Erk Rsk")
    add_chain(repository, "other", "Glc G6P F6P")
    return repository


def test_every_reduction_is_ranked_by_its_best_mapping(chains):
    found, rows = run(chains), rows_of(chains)
    assert len(rows) == found.results.counts["yes"] == 4
    assert next(iter(rows)) == ("long", "short")
    figures = ("survival", "identity", "same_species", "target_species", "score", "strong")
    assert " ".join(rows["long", "short"][key] for key in figures) == "0.455 1.0 3 3 0.818 yes"
    assert " ".join(rows["long", "other"][key] for key in figures) == "0.455 0.0 0 3 0.152 no"
    assert members(found) == [["long", "short"]]
    assert [row["model"] for row in read_tsv(chains.outdir / "families.tsv")] == ["long", "short"]
    assert found.mapping("long", "short")["Erk"] == "Erk"


@pytest.mark.parametrize(
    "species", ["s1 s2 s3 s4", "species_1 species_2 species_3", "X Y Z W", "ATP ADP AMP Pi"]
)
def test_generic_and_ubiquitous_species_make_no_family(repository, species):
    add_chain(repository, "first", f"Cdc2 {species}")
    add_chain(repository, "second", species)
    assert members(run(repository)) == []
    assert ("first", "second") in rows_of(repository)


def test_small_models_of_one_shape_are_no_strong_reduction(repository):
    add_chain(repository, "cascade", "Ras Raf Mek Erk")
    add_chain(repository, "sugars", "Glc G6P F6P FBP")
    run(repository)
    assert {row["strong"] for row in rows_of(repository).values()} == {"no"}


def test_a_species_that_stands_in_for_another_is_not_strong(repository):
    add_chain(repository, "fatal", "Susceptible Exposed Infected Deceased")
    add_chain(repository, "mild", "Susceptible Exposed Infected Recovered")
    repository.add(
        "longer", "Susceptible > Exposed", "Exposed > Infected", "Infected > Deceased", "Deceased >"
    )
    run(repository)
    assert rows_of(repository)["longer", "fatal"]["strong"] == "yes"
    assert rows_of(repository)["longer", "mild"]["strong"] == "no"


def test_a_faked_feedback_is_counted_and_not_strong(repository):
    cascade = ["Raf > Mek", "Mek > Erk"]
    repository.add("open", *cascade, "Erk > Complex", "Complex > Erk")
    repository.add("closed", "Raf + Erk > Mek + Erk", "Mek > Erk")
    run(repository)
    row = rows_of(repository)["open", "closed"]
    assert row["strong"] == "no" and int(row["unlike_merges"]) > 0


def test_large_models_of_one_shape_are_a_family_whatever_their_ids(repository):
    add_chain(repository, "first", " ".join(f"s{i}" for i in range(17)))
    add_chain(repository, "second", " ".join(f"x{i}" for i in range(16)))
    assert members(run(repository)) == [["first", "second"]]


def test_a_huge_model_does_not_join_the_small_ones_in_it(repository):
    genes = [
        f"{first}{second}in"
        for first in "bcdfg"
        for second in ("a", "el", "ir", "ob", "uv", "ast", "emp", "yx")
    ]
    for name, part in (("huge", genes), ("start", genes[:3]), ("end", genes[30:33])):
        add_chain(repository, name, " ".join(part))
    assert members(run(repository)) == []
    assert rows_of(repository)["huge", "end"]["same_species"] == "3"


def test_a_rerun_searches_only_what_changed(chains, monkeypatch):
    run(chains)
    searched, search = [], shard.best_image

    def counting(question, *arguments):
        searched.append(set(question.target.vertices))
        return search(question, *arguments)

    monkeypatch.setattr(shard, "best_image", counting)
    run(chains, seed=1)
    assert searched == []
    add_chain(chains, "short", "Ras Raf Mek")
    assert run(chains).mapping("long", "short")["Ras"] == "Ras"
    assert searched


def test_without_a_share_of_the_budget_every_pair_still_has_a_mapping(chains):
    found = run(chains, mapping_share=0)
    assert {row["best_mapping"] for row in rows_of(chains).values()} == {"no"}
    assert all(found.mapping(*pair) for pair in rows_of(chains))


def test_best_mappings_obey_the_constraints_of_their_own_run(chains):
    run(chains)
    found = run(chains, constraints={"pin": {"Ras": "Mek"}})
    assert found.mapping("long", "short")["Ras"] == "Mek"


def test_a_repository_with_no_reduction(repository):
    add_chain(repository, "only", "A B")
    assert (members(run(repository)), rows_of(repository)) == ([], {})


def test_a_wrong_stored_mapping_is_found(chains):
    found = run(chains)
    assert set(evidence.Evidence(found.results).faults()) == {None}
    found.records.add([found.record("long", "short", found.image("long", "short") * 0 - 1, 1)])
    (fault,) = filter(None, evidence.Evidence(found.results).faults())
    assert "long to short" in fault


def test_the_mapping_command_needs_only_the_finished_run(chains):
    run(chains)
    shutil.rmtree(chains.models)

    def ask(*pair):
        arguments = [str(chains.outdir), *pair, "--json"]
        result = CliRunner().invoke(command, arguments, catch_exceptions=False)
        return result.exit_code, json.loads(result.stdout)["mapping"]

    status, mapping = ask("long", "short")
    assert (status, mapping["Mek"]) == (0, "Mek")
    assert ask("short", "long") == (1, None)
    with pytest.raises(SettingError, match="did you mean short"):
        ask("long", "shrt")


def test_the_markevich_models_are_one_family(repository, biomodels):
    markevich = [f"BIOMD{number:010}" for number in range(26, 32)]
    for name in [*markevich, "BIOMD0000000003", "BIOMD0000000016"]:
        shutil.copy(biomodels[name], repository.models)
    (family,) = run(repository, timeout=1).families
    assert sorted(family.members) == markevich
    assert family.name.startswith("MAPK")
