# The files in a run's work folder that more than one rule, or gmorph.Results, reads.
manifest: start.json
carried: carried
batches: batch-{batch}.zip
models: models.json
screen: screen.npz
answers: answers
distances: distance-bounds
ranking: ranking-1.npy
relative_index: relative-index-1.npz
candidates: candidates-1.npy
relatives: relatives-1.npy
near: near-1.npz
