# Each model's relatives. Only the last rule needs the answers for pairs.


rule index_models:
    input:
        **reads(),
    output:
        relative_index=FILES["relative_index"],
        candidates=FILES["candidates"],
    log:
        LOGS / "index.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("index_models"),
    shell:
        "{params.call} {log:q}"


rule align_shard:
    input:
        **reads("candidates"),
    output:
        done=WORK / "alignments" / "shard-{shard}.json",
    log:
        LOGS / "align-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("align_shard"),
    shell:
        "{params.call} {log:q}"


rule rank_relatives:
    input:
        **reads("candidates"),
        shards=each_shard(rules.align_shard.output.done),
    output:
        relatives=FILES["relatives"],
    log:
        LOGS / "rank-relatives.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call("rank_relatives"),
    shell:
        "{params.call} {log:q}"


rule relatives_table:
    input:
        **reads("relatives", "answers", "distances"),
    output:
        table=shown("relatives.tsv", "Models"),
    log:
        LOGS / "relatives.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("relatives_table"),
    shell:
        "{params.call} {log:q}"
