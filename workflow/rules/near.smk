# Near reductions between relatives. They need no pair's answer, and are outside the budget.


rule near_shard:
    input:
        **reads("relatives"),
    output:
        done=WORK / "near" / "shard-{shard}.json",
    log:
        LOGS / "near-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("near_shard"),
    shell:
        "{params.call} {log:q}"


rule near_table:
    input:
        **reads("relatives"),
        shards=each_shard(rules.near_shard.output.done),
    output:
        near=FILES["near"],
        table=shown("near_reductions.tsv", "Models"),
        summary=WORK / "near.summary.json",
    log:
        LOGS / "near.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("near_table"),
    shell:
        "{params.call} {log:q}"
