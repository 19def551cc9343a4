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
        scancel --user "$(id -un)" || true
    fi
    if ((${#daemons[@]})); then
        kill "${daemons[@]}" 2>/dev/null || true
        wait "${daemons[@]}" || true
    fi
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
