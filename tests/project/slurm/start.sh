#!/usr/bin/env bash
# Run a command beside a real one-node Slurm. Needs root and Debian's slurmctld, slurmd, slurm-client and munge.
# The cluster lives in its own mount, network and process namespaces. So it cannot see or touch a Slurm that
# the machine already has, and it ends with the command.
set -euo pipefail
if [ "${1:-}" != --inside ]; then
    [ "$(id -u)" = 0 ] || { echo "This needs root: sudo make test-slurm" >&2; exit 1; }
    for program in slurmctld slurmd sbatch munged mungekey unshare; do
        command -v "$program" >/dev/null ||
            { echo "$program is missing: apt-get install slurmctld slurmd slurm-client munge" >&2; exit 1; }
    done
    exec unshare --mount --net --uts --ipc --pid --fork --kill-child --mount-proc bash "$0" --inside "$@"
fi
shift
trap "exit 130" INT TERM
for name in $(compgen -e | grep -E '^(SLURM|SBATCH|SRUN)_' || true); do unset "$name"; done
mount -t tmpfs -o mode=755 none /run
mount -t tmpfs -o mode=755 none /etc/slurm  # the plugin clears SLURM_CONF, so only the default path will do
hostname localhost
python3 - <<'PY'
import fcntl, socket, struct
fcntl.ioctl(socket.socket(), 0x8914, struct.pack("16sH22x", b"lo", 0x49))  # bring loopback up
# Slurm resolves no name on a machine whose only address is 127.0.0.1, so loopback gets a second.
fcntl.ioctl(socket.socket(), 0x8916, struct.pack("16sHH4s16x", b"lo:1", socket.AF_INET, 0, bytes([127, 0, 0, 2])))
PY
state=/run/cluster
mkdir -p $state/{controller,node}
mungekey --create --keyfile $state/key
munged --foreground --force --key-file $state/key --socket $state/munge --pid-file $state/munge.pid \
    --seed-file $state/seed >$state/munge.log 2>&1 &
cat >/etc/slurm/slurm.conf <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MinJobAge=43200
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=${NODE_CPUS:-8} RealMemory=32000
PartitionName=main Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONF
for _ in $(seq 50); do [ -S $state/munge ] && break; sleep 0.1; done
slurmctld -D >$state/controller.log 2>&1 &
slurmd -D -N localhost >$state/node.log 2>&1 &
while [ $SECONDS -lt 60 ]; do
    if sinfo --noheader --format=%t 2>/dev/null | grep -qx idle; then
        CROSSCAL_TEST_CLUSTER=1 "$@"
        exit
    fi
    sleep 1
done
tail $state/*.log >&2
exit 1
