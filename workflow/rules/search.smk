# Deciding every ordered pair, in rounds of growing time limit.


checkpoint plan_round:
    input:
        unpack(previous_round),
        **reads("screen", "relatives"),
    output:
        plan=WORK / "round-{round}" / "plan.json",
        pairs=WORK / "round-{round}" / "pairs.npy",
    log:
        LOGS / "plan-{round}.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    threads: matrix_threads
    params:
        call=call("plan_round"),
    shell:
        "{params.call} {log:q}"


rule search_shard:
    input:
        **reads(),
        plan=rules.plan_round.output.plan,
        pairs=rules.plan_round.output.pairs,
    output:
        spent=WORK / "round-{round}" / "shard-{shard}.json",
    log:
        LOGS / "search-{round}-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=search_memory,
        runtime=shard_runtime,
    params:
        call=call("search_shard"),
    shell:
        "{params.call} {log:q}"


rule gather_answers:
    input:
        **reads("screen"),
        plan=last_plan,
    output:
        answers=directory(FILES["answers"]),
        summary=WORK / "search.summary.json",
    log:
        LOGS / "answers.log",
    conda:
        "../envs/gmorph.yaml"
    threads: matrix_threads
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("gather_answers"),
    shell:
        "{params.call} {log:q}"


rule conclude:
    input:
        **reads("answers"),
    output:
        **text_tables(table=shown("pairs.tsv", "Reductions")),
        columnar=OUT / "pairs.parquet",
    log:
        LOGS / "conclude.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("conclude"),
    shell:
        "{params.call} {log:q}"
