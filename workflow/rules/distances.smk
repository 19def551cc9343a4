DISTANCES = WORK / "distances.npz"
DISTANCE_FILES = [
    OUT / name
    for name in (
        "distance.tsv",
        "distance_lower.tsv",
        "distance_normalised.tsv",
        "distance_normalised_lower.tsv",
        "neighbours.tsv",
        "clustering.nwk",
    )
]
OUTPUTS.extend([*DISTANCE_FILES, OUT / "distance_heatmap.svg"])


rule distance_shard:
    input:
        ANSWERS,
    output:
        touch(WORK / "distances" / "{shard}.done"),
    log:
        LOGS / "distance-{shard}.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for("distances"),
    params:
        step=step("gmorph.repository.distances.shard:search_shard"),
    shell:
        "{params.step} {log:q} {wildcards.shard}"


rule distance_matrix:
    input:
        each_shard(WORK / "distances" / "{shard}.done"),
    output:
        DISTANCES,
        DISTANCE_FILES,
    log:
        LOGS / "distances.log",
    conda:
        "../envs/gmorph.yaml"
    resources:
        mem_mb=memory,
        runtime=runtime_for(),
    params:
        step=step("gmorph.repository.distances.matrix:write_distances"),
    shell:
        "{params.step} {log:q}"


rule heatmap:
    input:
        DISTANCES,
    output:
        OUT / "distance_heatmap.svg",
    log:
        LOGS / "heatmap.log",
    conda:
        "../envs/gmorph.yaml"
    params:
        step=step("gmorph.report.pictures.heatmap:write_heatmap"),
    shell:
        "{params.step} {log:q}"
