# The hierarchy's files, report.html, and what `snakemake --report` includes.

HIERARCHY_DATA = [OUT / "hierarchy.graphml", OUT / "hierarchy.dot"]
OUTPUTS.extend([*HIERARCHY_DATA, OUT / "hierarchy.svg", OUT / "report.html"])

CATEGORIES = {
    "Overview": ["report.html", "hierarchy.svg"],
    "Models": ["models.tsv", "families.tsv"],
    "Reductions": ["pairs.tsv", "reductions.tsv"],
    "Distances": ["distance.tsv", "distance_lower.tsv", "distance_heatmap.svg"],
}
CAPTIONED = {
    name: report(
        OUT / name, f"../report/{Path(name).stem}.rst", category, labels={"file": name}
    )
    for category, names in CATEGORIES.items()
    for name in names
}


report: "../report/workflow.rst"


rule hierarchy:
    input:
        EVIDENCE,
    output:
        HIERARCHY_DATA,
        CAPTIONED["hierarchy.svg"],
    log:
        LOGS / "hierarchy.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.report.pictures.hierarchy:write_hierarchy"),
    shell:
        "{params.step} {log:q}"


rule html_report:
    input:
        CAPTIONED["models.tsv"],
        CAPTIONED["families.tsv"],
        CAPTIONED["pairs.tsv"],
        CAPTIONED["reductions.tsv"],
        CAPTIONED["distance.tsv"],
        CAPTIONED["distance_lower.tsv"],
        CAPTIONED["distance_heatmap.svg"],
    output:
        CAPTIONED["report.html"],
    log:
        LOGS / "report.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.report.document:write_report"),
    shell:
        "{params.step} {log:q}"
