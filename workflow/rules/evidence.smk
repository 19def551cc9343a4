# Best mappings, the ranking of the reductions, and families.


rule mapping_shard:
    input:
        **reads("answers", "relatives"),
        search=rules.gather_answers.output.summary,
    output:
        spent=WORK / "mappings" / "shard-{shard}.json",
    log:
        LOGS / "mapping-{shard}.log",
    priority: 2
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for("mappings", "pairs"),
    params:
        call=call("mapping_shard"),
    shell:
        "{params.call} {log:q}"


rule evidence:
    input:
        **reads("answers", "relatives"),
        shards=each_shard(rules.mapping_shard.output.spent),
    output:
        ranking=FILES["ranking"],
        reductions=shown("reductions.tsv", "Reductions"),
        families=shown("families.tsv", "Models"),
        summary=WORK / "evidence.summary.json",
    log:
        LOGS / "evidence.log",
    priority: 1
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("evidence"),
    shell:
        "{params.call} {log:q}"
