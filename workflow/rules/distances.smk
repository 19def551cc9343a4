# Bounds on the distance of every pair.


rule distance_shard:
    input:
        **reads("answers"),
    output:
        spent=WORK / "distances" / "shard-{shard}.json",
    log:
        LOGS / "distance-{shard}.log",
    priority: 3
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for("distances"),
    params:
        call=call("distance_shard"),
    shell:
        "{params.call} {log:q}"


rule distance_matrix:
    input:
        **reads("answers"),
        shards=each_shard(rules.distance_shard.output.spent),
    output:
        distances=directory(FILES["distances"]),
        summary=WORK / "distances.summary.json",
    log:
        LOGS / "distances.log",
    priority: 1
    conda:
        "../envs/gmorph.yaml"
    threads: matrix_threads
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("distance_matrix"),
    shell:
        "{params.call} {log:q}"


rule distance_tables:
    input:
        **reads("distances"),
    output:
        **text_tables(
            upper=shown("distance.tsv", "Distances"),
            lower=shown("distance_lower.tsv", "Distances"),
            normalised_upper=OUT / "distance_normalised.tsv",
            normalised_lower=OUT / "distance_normalised_lower.tsv",
        ),
        columnar=OUT / "distances.parquet",
    log:
        LOGS / "distance-tables.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("distance_tables"),
    shell:
        "{params.call} {log:q}"


rule neighbours:
    input:
        **reads("distances"),
    output:
        neighbours=OUT / "neighbours.tsv",
        clustering=OUT / "clustering.nwk",
    log:
        LOGS / "neighbours.log",
    priority: 1
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        call=call("neighbours"),
    shell:
        "{params.call} {log:q}"
