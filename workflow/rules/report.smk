# The pictures, report.html, and run.json, which marks a finished run.


report: "../report/workflow.rst"


rule hierarchy:
    input:
        **reads("answers", "ranking"),
    output:
        graphml=OUT / "hierarchy.graphml",
        dot=OUT / "hierarchy.dot",
        svg=shown("hierarchy.svg", "Overview"),
    log:
        LOGS / "hierarchy.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("hierarchy"),
    shell:
        "{params.call} {log:q}"


rule heatmap:
    input:
        **reads("distances"),
    output:
        svg=shown("distance_heatmap.svg", "Distances"),
    log:
        LOGS / "heatmap.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("heatmap"),
    shell:
        "{params.call} {log:q}"


rule html_report:
    input:
        **reads("answers", "distances", "ranking", "relatives", "near"),
        neighbours=rules.neighbours.output.neighbours,
    output:
        html=shown("report.html", "Overview"),
    log:
        LOGS / "report.log",
    priority: 1
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("html_report"),
    shell:
        "{params.call} {log:q}"


rule summarize:
    input:
        **reads("answers", "ranking", "relatives"),
        stages=[
            rules.gather_answers.output.summary,
            rules.distance_matrix.output.summary,
            rules.evidence.output.summary,
            rules.near_table.output.summary,
        ],
        files=results_of(
            rules.collate,
            rules.conclude,
            rules.distance_tables,
            rules.neighbours,
            rules.evidence,
            rules.relatives_table,
            rules.near_table,
            rules.hierarchy,
            rules.heatmap,
            rules.html_report,
        ),
    output:
        summary=OUT / "run.json",
    log:
        LOGS / "summarize.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call("summarize"),
    shell:
        "{params.call} {log:q}"
