import os
import subprocess
import sys
import time

import pytest

from support import command, snapshot

SETTINGS = "{bootstrap: 4000, chunks: %d, figures: 1, simulations: {runs: 40, chunks: %d}}"


def jobs(*words):
    listing = subprocess.run(["squeue", "--noheader", "--format=%i %T %k", *words], capture_output=True, text=True)
    return [line.split() for line in listing.stdout.splitlines()]


@pytest.mark.skipif("CROSSCAL_TEST_CLUSTER" not in os.environ, reason="`make test-slurm` starts the cluster for this")
def test_slurm_run_with_a_cancelled_job_equals_a_local_run(tmp_path):
    for name, chunks in (("local", 1), ("slurm", 2)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "config.yaml").write_text(SETTINGS % (chunks, chunks))
    assert command("run", "all", "simulations", "--cores", 1, cwd=tmp_path / "local").returncode == 0
    words = [sys.executable, "-m", "crosscal", "run", "all", "simulations", "--profile", "slurm", "--"]
    words += [
        "--slurm-no-account",
        "--slurm-status-command",
        "squeue",
        "--slurm-init-seconds-before-status-checks",
        "3",
    ]
    with (tmp_path / "log").open("w") as log:
        running = subprocess.Popen(words, cwd=tmp_path / "slurm", stdout=log, stderr=log)
    victims = []
    while not victims and running.poll() is None:
        victims = [job for job, _, *comment in jobs("--states=RUNNING") if "simulate" in "".join(comment)]
        time.sleep(0.2)
    assert victims, (tmp_path / "log").read_text()
    subprocess.run(["scancel", victims[0]], check=True)
    assert running.wait(900) == 0, (tmp_path / "log").read_text()
    states = [state for _, state, *_ in jobs("--states=all")]
    assert states.count("CANCELLED") == 1 and states.count("COMPLETED") >= 8
    local, cluster = (snapshot(tmp_path / name / "reports" / "tables") for name in ("local", "slurm"))
    assert len(local) > 15 and list(local.values()) == list(cluster.values())
