# The workflow as run from a clone: config/config.yaml, then workflow/Snakefile.

from pathlib import Path


configfile: Path(workflow.basedir, "config", "config.yaml")


include: "workflow/Snakefile"


rule everything:
    input:
        rules.all.input,


onsuccess:
    show_closing_lines()
