OUTPUTS.append(OUT / "pairs.tsv")


checkpoint plan_round:
    input:
        previous_round,
    output:
        plan=WORK / "round-{round}" / "plan.json",
        pairs=WORK / "round-{round}" / "pairs.npz",
    log:
        LOGS / "plan-{round}.log",
    localrule: True
    conda:
        "../envs/gmorph.yaml"
    params:
        step=step("gmorph.repository.pairs.rounds:plan_round"),
    shell:
        "{params.step} {log:q} {wildcards.round}"


rule search_shard:
    input:
        plan=WORK / "round-{round}" / "plan.json",
    output:
        WORK / "round-{round}" / "shard-{shard}.json",
    log:
        LOGS / "search-{round}-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=shard_runtime,
    params:
        step=step("gmorph.repository.pairs.shard:search_shard"),
    shell:
        "{params.step} {log:q} {wildcards.round} {wildcards.shard}"


rule conclude:
    input:
        last_plan,
    output:
        ANSWERS,
        OUT / "pairs.tsv",
    log:
        LOGS / "conclude.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.repository.pairs.conclusion:conclude"),
    shell:
        "{params.step} {log:q}"
