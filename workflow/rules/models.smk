# From files to graphs, and their isomorphism classes.


rule start:
    input:
        models_of_rules,
    output:
        manifest=FILES["manifest"],
        carried=directory(FILES["carried"]),
    log:
        LOGS / "start.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call("start", definition=RUN),
    shell:
        "{params.call} {log:q}"


rule extract_batch:
    input:
        manifest=held_manifest,
        carried=FILES["carried"],
    output:
        archive=FILES["batches"],
    log:
        LOGS / "extract-{batch}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("extract_batch"),
    shell:
        "{params.call} {log:q}"


rule collate:
    input:
        manifest=held_manifest,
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
        call=call("collate"),
    shell:
        "{params.call} {log:q}"
