# The workflow as run from a clone: config/config.yaml, then workflow/Snakefile.

from pathlib import Path

from snakemake.exceptions import WorkflowError

from gmorph.errors import GmorphError
from gmorph.repository.runs.settings import read_config
from gmorph.repository.runs.summary import closing_lines

try:
    config = read_config(Path(workflow.basedir, "config", "config.yaml")) | config
except GmorphError as error:
    raise WorkflowError(str(error)) from None


include: "workflow/Snakefile"


rule everything:
    default_target: True
    input:
        rules.all.input,


onsuccess:
    if SUMMARY.exists():
        print(closing_lines(OUT))
