"""Jobs in the workflow's conda environment, whose Python need not be Snakemake's."""

import os

import pytest

pytestmark = pytest.mark.skipif(
    not os.environ.get("GMORPH_TEST_CONDA"),
    reason="slow, and needs conda and the network; run `make test-conda`",
)


def test_a_run_in_conda_mode(chain, run_gmorph, tmp_path):
    conda = ("--software-deployment-method", "conda", "--conda-prefix", tmp_path / "envs")
    done = run_gmorph("run", chain.models, "-o", chain.outdir, "--", *conda)
    assert done.returncode == 0, done.stderr
    assert "pairs: 3 yes, 3 no, 0 unknown" in done.stdout
    (python,) = (tmp_path / "envs").glob("*/lib/python3.??")
    assert (
        f'"python": "{python.name.removeprefix("python")}.'
        in (chain.outdir / "run.json").read_text()
    )
