from pathlib import Path

from gmorph.report import front_end


def test_no_two_scripts_share_a_name():
    scripts = Path(front_end.__file__).parent.rglob("*.js")
    names = [path.name for path in scripts if path.parent.name != "vendor"]
    assert sorted(front_end.front_end()["modules"]) == sorted(names)
