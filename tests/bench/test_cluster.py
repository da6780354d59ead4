import re
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from .helpers import (
    ROOT,
    SAT,
    UNLABELLED,
    UNSAT,
    read_lines,
    stand_in,
    survivors,
    wait_until,
    write_files,
)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A scheduler and a worker, started by the manual's commands but on free ports."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    page = (ROOT / "docs" / "bench.md").read_text("utf-8")
    page = page.replace("8786", str(port)).replace(":8787", ":0")
    folder = tmp_path_factory.mktemp("dask")
    scheduler, worker = (
        psutil.Popen([sys.executable, "-m", *line.split()], cwd=folder, stderr=subprocess.DEVNULL)
        for line in re.findall(r"^(dask .*) &$", page, re.MULTILINE)
    )
    try:
        wait_until(lambda: any(map(listeners, worker.children())))
        yield f"tcp://127.0.0.1:{port}", scheduler, worker
    finally:
        for process in [*worker.children(), worker, scheduler]:
            process.kill()
        worker.wait(), scheduler.wait()


def listeners(process):
    return [each.laddr.ip for each in process.net_connections() if each.status == "LISTEN"]


def test_the_cluster_listens_on_loopback_only(cluster):
    _, scheduler, worker = cluster
    # Each of the two has a port for messages, and then one for HTTP.
    wait_until(lambda: len(listeners(scheduler)) == 2)
    wait_until(lambda: any(len(listeners(child)) == 2 for child in worker.children()))
    processes = scheduler, worker, *worker.children()
    assert {address for process in processes for address in listeners(process)} == {"127.0.0.1"}


def test_a_lost_worker_loses_no_result(bench, tmp_path, cluster):
    address, _, nanny = cluster  # which starts another worker in place of a lost one
    scripts = {f"{i}.smt2": [SAT, UNSAT, UNLABELLED][i % 3] for i in range(9)}
    suite = write_files(tmp_path / "s", scripts | {"4.smt2": SAT + "; the trap"})
    notes = tmp_path / "pids"
    args = ["run", suite, f"--solver=s={stand_in('hang-once', notes)}", "--timeout=50"]

    def kill_the_worker_in_the_trap():
        wait_until((tmp_path / "pids.sprung").is_symlink)
        solver = psutil.Process(int((tmp_path / "pids.sprung").readlink().name))
        worker = solver.parent().parent()
        assert worker.ppid() == nanny.pid
        worker.kill()

    with ThreadPoolExecutor() as threads:
        killed = threads.submit(kill_the_worker_in_the_trap)
        bench(*args, "--scheduler", address, "--out", tmp_path / "cluster")
        killed.result()
    bench(*args, "--jobs", 2, "--out", tmp_path / "local")

    on_cluster, local = (
        sorted((result["file"], result["outcome"]) for result in read_lines(tmp_path / name))
        for name in ("cluster", "local")
    )
    assert on_cluster == local
    assert len(local) == 9
    assert {outcome for _, outcome in local} == {"correct", "wrong", "unchecked"}
    assert survivors(notes) == []
