# Deciding every ordered pair, in rounds of growing time limit.


checkpoint plan_round:
    input:
        unpack(previous_round),
        **reads("screen"),
    output:
        plan=WORK / "round-{round}" / "plan.json",
        pairs=WORK / "round-{round}" / "pairs.npz",
    log:
        LOGS / "plan-{round}.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        call=call("gmorph.repository.pairs.rounds:plan_round"),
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
        mem_mb=memory,
        runtime=shard_runtime,
    params:
        call=call("gmorph.repository.pairs.shard:decide_pairs"),
    shell:
        "{params.call} {log:q}"


rule conclude:
    input:
        **reads("screen"),
        plan=last_plan,
    output:
        answers=FILES["answers"],
        table=shown("pairs.tsv", "Reductions"),
        summary=WORK / "search.summary.json",
    log:
        LOGS / "conclude.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("gmorph.repository.pairs.conclusion:conclude"),
    shell:
        "{params.call} {log:q}"
