#!/usr/bin/env bash
# Runs one study on a Ray cluster that lasts as long as the Slurm job. See docs/guides/deploy.md.
#   sbatch --nodes=8 --time=4:00:00 deploy/slurm.sh STUDY [options of gearstudy run]
# The same command goes on with a study that ran out of time.
#
#SBATCH --job-name=gearstudy
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --mem=0
#SBATCH --no-kill
#SBATCH --signal=B:TERM@60
set -euo pipefail

fail() {
  echo "$2" >&2
  exit "$1"
}

[[ $# -gt 0 && -n ${SLURM_JOB_ID:-} ]] || fail 2 "Usage: sbatch slurm.sh STUDY [options of gearstudy run]"
for program in gearstudy ray; do
  command -v "$program" >/dev/null ||
    fail 2 "$program is not on the PATH. Activate gearstudy's virtual environment before sbatch."
done

# The token is this job's own. It travels in the environment, as other users can read a command line.
RAY_AUTH_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export RAY_AUTH_TOKEN RAY_AUTH_MODE=token RAY_USAGE_STATS_ENABLED=0
unset RAY_AUTH_TOKEN_PATH RAY_ADDRESS
# A head reports even that its statistics are off, unless it has no URL to report to.
export RAY_USAGE_STATS_REPORT_URL=off
# Nodes that all load Python from one shared disk can miss Ray's start-up limits.
# Some of those cannot be raised, so each node also gets three attempts.
export RAY_gcs_server_port_wait_time_s=${RAY_gcs_server_port_wait_time_s:-120}
export RAY_agent_register_timeout_ms=${RAY_agent_register_timeout_ms:-120000}
export RAY_worker_register_timeout_seconds=${RAY_worker_register_timeout_seconds:-300}

# The head holds several connections for each worker, and the usual limit is 1024 open files.
raise_file_limit() {
  local most
  most=$(ulimit -Hn)
  if [[ $most == unlimited ]] || ((most > 65536)); then most=65536; fi
  (($(ulimit -Sn) >= most)) || ulimit -Sn "$most"
  ((most >= 8192)) || echo "Warning: $HOSTNAME allows only $most open files, too few for a large cluster." >&2
}
raise_file_limit

# Runs on each of the other nodes. Ray uses the head's temporary folder there too, so it is made private first.
start_worker() {
  local address=$1 scratch=$2
  raise_file_limit
  mkdir -m 700 "$scratch" 2>/dev/null || [[ -O $scratch && ! -L $scratch ]] ||
    fail 1 "$scratch on $HOSTNAME cannot be made, or belongs to another user."
  trap 'kill $!; wait; exit' TERM
  for _ in 1 2 3; do
    ray start --block --address="$address" --num-cpus="$SLURM_CPUS_ON_NODE" &
    wait $! && return
  done
}

# This node is the head, at the address by which Slurm knows it.
host=${HEAD_HOST:-$(scontrol show node "$SLURMD_NODENAME" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')}
ip=$(python3 -c 'import socket, sys; print(socket.gethostbyname(sys.argv[1]))' "$host" 2>/dev/null) ||
  fail 2 "'$host' has no IPv4 address. Set HEAD_HOST to a name by which the other nodes reach this one."
port=${HEAD_PORT:-6379}
workers=$((SLURM_JOB_NUM_NODES - 1))

# Under /tmp, as Ray's sockets need a local disk and a short path.
# Ray makes its own folder world-writable, so it gets one inside this private one.
scratch=$(mktemp -d /tmp/gs-XXXXXXXX)
started=
finish() {
  # By process id: `ray stop` would end this user's other Ray clusters too.
  for pid in $(jobs -p); do kill "$pid" 2>/dev/null || true; done
  wait
  # The logs of a head that did not start are kept.
  [[ -z $started ]] || rm -rf "$scratch"
}
trap finish EXIT

# Without ray_bootstrap_config.yaml in its home, a head asks the cloud metadata addresses who hosts it.
# So it gets a home of its own, with links to all that is in the user's, which a task may read.
mkdir "$scratch/home"
echo '{}' >"$scratch/home/ray_bootstrap_config.yaml"
find "$HOME/" -mindepth 1 -maxdepth 1 ! -name ray_bootstrap_config.yaml -exec ln -s -t "$scratch/home" {} +

start_head() {
  # One core is left for the study's driver.
  HOME=$scratch/home ray start --block --head --node-ip-address="$ip" --include-dashboard=false \
    --port="$port" --ray-client-server-port=$((port + 1)) --temp-dir="$scratch/ray" \
    --num-cpus=$((SLURM_CPUS_ON_NODE > 1 ? SLURM_CPUS_ON_NODE - 1 : 1)) &
  local head=$!
  # Ray writes this file once the head is up.
  until [[ -s $scratch/ray/ray_current_cluster ]]; do
    kill -0 "$head" 2>/dev/null || return 1
    sleep 0.2
  done
}
start_head || start_head || start_head ||
  fail 1 "Ray's head did not start in three attempts; see above. If port $port is taken, set HEAD_PORT."
started=yes

if ((workers > 0)); then
  # The study takes up each node as it joins, and goes on without one that fails.
  srun --nodes="$workers" --ntasks="$workers" --exclude="$SLURMD_NODENAME" --export=ALL \
    --cpu-bind=none --no-kill --kill-on-bad-exit=0 --wait=0 \
    bash -c "$(declare -f fail raise_file_limit start_worker); start_worker \"\$@\"" - "$ip:$port" "$scratch" &
fi

gearstudy run "$@" --address "$ip:$port" &
driver=$!
# A minute before the time limit, the study saves its rows while the cluster is still whole.
trap 'kill "$driver"; wait "$driver"; exit $?' TERM
wait "$driver"
