import re
from pathlib import Path

import pytest

from gmorph.cli.commands.run import command
from gmorph.errors import InputError, SettingError
from gmorph.repository.runs.settings import read_config, resolve, seconds_for

ROOT = Path(__file__).parents[2]
CONFIG = (
    "# réglages\nmodels: modèles\nbudget: 1e3\nexclude: [NO, ATP]\nconstraints:\n  connected: yes\n"
)


def test_the_sample_config_and_the_docs_have_every_default():
    defaults = resolve({})
    assert read_config(ROOT / "config" / "config.yaml") == defaults
    page = (ROOT / "docs" / "configuration.md").read_text()
    assert [name for name in defaults if f"| `{name}` |" not in page] == []


def test_the_help_states_the_true_defaults():
    defaults = resolve({})
    stated = {
        option.name: found[1]
        for option in command.params
        if option.name in defaults
        and (found := re.search(r"\[default: (.*)]", getattr(option, "help", "") or ""))
    }
    assert len(stated) > 5
    assert resolve(stated) == defaults


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "  \n\n"])
@pytest.mark.filterwarnings("ignore:.*windows-1252")
def test_a_config_reads_the_same_however_it_was_saved(tmp_path, encoding, end):
    (tmp_path / "c.yaml").write_bytes(CONFIG.replace("\n", end).encode(encoding))
    assert read_config(tmp_path / "c.yaml") == {
        "models": "modèles",
        "budget": 1000,
        "exclude": ["NO", "ATP"],
        "constraints": {"connected": True},
    }


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("budget: 5\nbudget: 6", "line 2: budget is given twice"),
        ("budget: [5", "not valid YAML"),
        ("budget=5", "setting: value"),
        ("budjet: 5", "did you mean budget"),
        ("budget: 1,5", "bad setting budget"),
        ("budget:", "bad setting budget"),
        ("budget: nan", "bad setting budget"),
        ("timeout: 0", "bad setting timeout"),
        ("relation: iso", "'sepi', 'epi'"),
        ("shards: 2.5", "bad setting shards"),
        ("exclude: ATP, ADP", "bad setting exclude"),
        ("constraints: {conected: true}", "conected"),
        ("[" * 5000, "not valid YAML"),
    ],
    ids=lambda text: text[:25],
)
def test_a_bad_config_names_the_file_and_the_cause(tmp_path, text, message):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=rf"c\.yaml: .*{message}"):
        read_config(tmp_path / "c.yaml")


def test_values_from_snakemakes_command_line_get_their_types():
    settings = resolve({"models": 2024, "budget": "60", "exclude": "ATP"})
    assert (settings["models"], settings["budget"], settings["exclude"]) == ("2024", 60, ["ATP"])


def test_the_stages_share_the_budget():
    settings = resolve({"budget": 100, "distance_share": 0.5, "mapping_share": 0.25})
    assert [seconds_for(settings, s) for s in ("pairs", "distances", "mappings")] == [25, 50, 25]
    with pytest.raises(SettingError, match="whole budget"):
        resolve({"distance_share": 0.9, "mapping_share": 0.2})
