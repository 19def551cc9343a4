OUTPUTS.extend([OUT / "models.tsv", OUT / "duplicates.tsv"])


rule start:
    output:
        MANIFEST,
    log:
        LOGS / "start.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        step=step("gmorph.repository.runs.start:start"),
        definition=run_definition,
        old_outputs=lambda wildcards: [str(path) for path in (SUMMARY, *OUTPUTS)],
    shell:
        "{params.step} {log:q} {params.definition:q} {params.old_outputs:q}"


rule extract_batch:
    input:
        MANIFEST,
    output:
        WORK / "batch-{batch}.zip",
    log:
        LOGS / "extract-{batch}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=reading_memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.repository.models.extraction:extract_batch"),
    shell:
        "{params.step} {log:q} {wildcards.batch}"


rule collate:
    input:
        expand(WORK / "batch-{batch}.zip", batch=range(RUN.batches)),
    output:
        SCREEN,
        OUT / "models.tsv",
        OUT / "duplicates.tsv",
    log:
        LOGS / "collate.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        step=step("gmorph.repository.models.collation:collate"),
    shell:
        "{params.step} {log:q}"
