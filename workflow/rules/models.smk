# From files to graphs, and their isomorphism classes.


rule start:
    input:
        held_outdir,
    output:
        manifest=FILES["manifest"],
        carried=directory(FILES["carried"]),
    log:
        LOGS / "start.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call(
            "gmorph.repository.runs.start:start",
            definition=lambda: RUN,
            old_results=result_files,
        ),
    shell:
        "{params.call} {log:q}"


rule extract_batch:
    input:
        manifest=FILES["manifest"],
        carried=FILES["carried"],
    output:
        archive=FILES["batches"],
    log:
        LOGS / "extract-{batch}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=reading_memory,
        runtime=runtime_for(),
    params:
        call=call("gmorph.repository.models.extraction:extract_batch"),
    shell:
        "{params.call} {log:q}"


rule collate:
    input:
        manifest=FILES["manifest"],
        batches=reads()["batches"],
    output:
        models=FILES["models"],
        screen=FILES["screen"],
        table=shown("models.tsv", "Models"),
        duplicates=OUT / "duplicates.tsv",
    log:
        LOGS / "collate.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call("gmorph.repository.models.collation:collate"),
    shell:
        "{params.call} {log:q}"
