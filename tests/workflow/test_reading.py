"""What a run makes of rate rules, of `exclude`, and of settings from before an option."""

from gmorph.files.convention import Convention
from gmorph.files.tables import read_tsv
from gmorph.repository.runs.settings import convention_of
from tests.files.test_rate_rules import equations


def test_a_model_of_equations_joins_its_twin_and_is_marked(repository):
    repository.add("drawn", "A > B")
    (repository.models / "written.xml").write_text(equations("x' = -k*x; y' = k*x"))

    def rows(**settings):
        repository.prepare(**settings)
        table = read_tsv(repository.outdir / "models.tsv")
        return [(row["status"], row["class"], row["inferred_reactions"]) for row in table]

    assert rows() == [("ok", "drawn", "0"), ("ok", "drawn", "1")]
    assert rows(rules="ignore") == [("ok", "drawn", "0"), ("skipped", "", "")]


def test_an_exclusion_is_reported_only_if_no_model_has_it(repository, capsys):
    repository.add("first", "A > B")
    repository.add("second", "A + ATP > B + ADP_c")
    repository.prepare(exclude=["ATP", "ADP"])
    warnings = [line for line in capsys.readouterr().err.splitlines() if "exclude" in line]
    assert warnings == [
        'warning: exclude "ADP" matches no species or reaction; did you mean "ADP_c"?'
    ]


def test_settings_without_the_rules_option_have_its_default():
    old = {"reversible": "forward", "modifiers": "both", "placeholders": "keep", "exclude": []}
    assert convention_of(old) == Convention(reversible="forward", rules="fallback")
