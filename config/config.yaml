# Every setting, at its default. docs/configuration.md explains them.

models: null # a folder, an archive, a list file or a list of paths; null means the bundled examples
outdir: results
text_tables: true # false leaves the tables over all pairs to the Parquet files

relation: sepi # sepi, epi, siso or role
constraints: {}
engine: native # native or cpsat

timeout: 60 # seconds for one pair
budget: 600 # wall seconds for all searching
distance_share: 0.1 # of the budget
mapping_share: 0.05 # of the budget
seed: 0
shards: null # jobs side by side; null means one per core, or per cluster job

metric: md # md, m or d

reversible: split # split, forward or flux-bounds
modifiers: both # both, input, ignore or inferred
placeholders: keep # keep or drop
rules: fallback # reactions from rate rules: fallback (if there are no others), infer or ignore
exclude: [] # ids or names of species
