# Each rule works out its own runtime and memory. Name a partition or an account with
# --default-resources slurm_partition=NAME slurm_account=NAME.
executor: slurm
jobs: 32 # also the number of shards
retries: 2 # each retry asks for more time and memory, and goes on from the stored answers
latency-wait: 60
rerun-incomplete: true
slurm-init-seconds-before-status-checks: 10
