# Best mappings, the ranking of the reductions, and families.

EVIDENCE = [OUT / "reductions.tsv", OUT / "families.tsv"]
OUTPUTS.extend(EVIDENCE)


rule mapping_shard:
    input:
        ANSWERS,
    output:
        touch(WORK / "mappings" / "{shard}.done"),
    log:
        LOGS / "mapping-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for("mappings"),
    params:
        step=step("gmorph.repository.mappings.evidence:search_shard"),
    shell:
        "{params.step} {log:q} {wildcards.shard}"


rule evidence:
    input:
        each_shard(WORK / "mappings" / "{shard}.done"),
    output:
        EVIDENCE,
    log:
        LOGS / "evidence.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.repository.mappings.evidence:write_evidence"),
    shell:
        "{params.step} {log:q}"
