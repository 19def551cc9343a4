import subprocess
import sys
import zipfile

from gmorph.repository.results import Results
from tests.conftest import ROOT


def test_it_includes_the_main_outputs_with_captions(outdir, tmp_path):
    models = Results(outdir).settings["models"]
    command = [sys.executable, "-m", "gmorph", "run", models, "-o", outdir, "--cores", "2"]
    archive = tmp_path / "snakemake.zip"
    subprocess.run([*command, "--budget", "120", "--", "--report", archive], check=True)
    with zipfile.ZipFile(archive) as files:
        included = {name.rpartition("/")[2] for name in files.namelist() if "/data/" in name}
        page = files.read("snakemake/report.html").decode()
    captions = {path.stem: path.read_text() for path in (ROOT / "workflow" / "report").iterdir()}
    assert {name.partition(".")[0] for name in included} >= captions.keys() - {"workflow"}
    for caption in captions.values():
        assert " ".join(caption.split()[:4]).split(":")[0] in page
