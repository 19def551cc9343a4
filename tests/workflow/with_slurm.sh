#!/usr/bin/env bash
# Runs a command beside a private one-node SLURM on loopback, and stops that SLURM afterwards.
#
#   tests/workflow/with_slurm.sh .venv/bin/pytest tests/workflow/test_slurm.py
#
# Needs Debian's slurm-wlm and munge. It changes nothing outside a temporary folder.
set -euo pipefail
PATH=$PATH:/usr/sbin

fail() {
    echo "with_slurm.sh: $*" >&2
    exit 2
}

for program in munged mungekey slurmctld slurmd sbatch; do
    command -v "$program" >/dev/null || fail "$program is missing; install slurm-wlm and munge"
done
host=$(hostname -s)
# The daemons listen on the address of the host's name.
address=$(python3 -c 'import socket; print(socket.gethostbyname(socket.gethostname()))')
[[ $address == 127.* ]] || fail "the name $host stands for $address, which is not loopback"

state=$(mktemp -d)
chmod 755 "$state"
daemons=()
stop() {
    if ((${#daemons[@]} == 3)); then
        # A job that outlived its controller would wait for it for ever.
        scancel --user "$(id -un)" || true
        for _ in {1..60}; do
            [[ -n $(squeue --noheader 2>/dev/null) ]] || break
            sleep 1
        done
    fi
    for ((i = ${#daemons[@]} - 1; i >= 0; i--)); do
        kill "${daemons[i]}" 2>/dev/null && wait "${daemons[i]}" || true
    done
    rm -rf "$state"
}
trap stop EXIT

free_port() {
    python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])'
}

export SLURM_CONF=$state/slurm.conf
mkdir "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<CONF
ClusterName=gmorph-test
SlurmctldHost=$host($address)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
MinJobAge=86400
NodeName=$host NodeAddr=$address CPUs=2 RealMemory=8000
PartitionName=test Nodes=ALL Default=YES
CONF

# Snakemake's plugin drops SLURM_CONF from the environment. Without it a client would use the
# machine's own cluster, or ask the DNS for one, so each client gets a wrapper that sets it.
mkdir "$state/bin"
for client in sacct sacctmgr sbatch scancel scontrol sinfo squeue srun sshare; do
    printf '#!/bin/sh\nSLURM_CONF=%q exec %q "$@"\n' "$SLURM_CONF" "$(command -v "$client")" >"$state/bin/$client"
    chmod +x "$state/bin/$client"
done
PATH=$state/bin:$PATH

mungekey --create --keyfile "$state/munge.key"
munged --foreground --key-file "$state/munge.key" --socket "$state/munge.socket" \
    --pid-file "$state/munged.pid" --seed-file "$state/munged.seed" >"$state/munged.log" 2>&1 &
daemons+=($!)
for _ in {1..50}; do
    [[ -S $state/munge.socket ]] || sleep 0.1
done
slurmctld -D >"$state/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D >"$state/slurmd.log" 2>&1 &
daemons+=($!)

deadline=$((SECONDS + 30))
until [[ $(sinfo --noheader --format %T 2>/dev/null) == idle ]]; do
    if ((SECONDS > deadline)); then
        tail -n 20 "$state"/*.log >&2
        fail "SLURM did not start; its logs are above"
    fi
    sleep 0.5
done

GMORPH_TEST_SLURM=1 "$@"
