from concurrent.futures import ThreadPoolExecutor

import psutil
from distributed import LocalCluster

from .helpers import (
    SAT,
    UNLABELLED,
    UNSAT,
    read_lines,
    stand_in,
    survivors,
    wait_until,
    write_files,
)


def test_a_lost_worker_loses_no_result(bench, tmp_path):
    scripts = {f"{i}.smt2": [SAT, UNSAT, UNLABELLED][i % 3] for i in range(9)}
    suite = write_files(tmp_path / "s", scripts | {"4.smt2": SAT + "; the trap"})
    notes = tmp_path / "pids"
    args = ["run", suite, f"--solver=s={stand_in('hang-once', notes)}", "--timeout=50"]

    def kill_the_worker_in_the_trap():
        wait_until((tmp_path / "pids.sprung").is_symlink)
        solver = psutil.Process(int((tmp_path / "pids.sprung").readlink().name))
        worker = solver.parent().parent()
        assert worker.pid in [nanny.pid for nanny in cluster.workers.values()]
        worker.kill()

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            local_directory=tmp_path / "dask",
        ) as cluster,
        ThreadPoolExecutor() as threads,
    ):
        killed = threads.submit(kill_the_worker_in_the_trap)
        bench(*args, "--scheduler", cluster.scheduler_address, "--out", tmp_path / "cluster")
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
