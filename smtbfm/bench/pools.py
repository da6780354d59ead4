"""Where jobs run: on threads of this process, or on the workers of a Dask cluster."""

import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from typing import NamedTuple

from smtbfm.bench.errors import BenchError
from smtbfm.bench.job import Job, Skipped, carry_out
from smtbfm.bench.process.launch import dismiss_wardens
from smtbfm.bench.results import Result

CONNECT_SECONDS = 10


class Pool(NamedTuple):
    executor: Executor
    capacity: Callable[[], int]  # how many jobs to hand over at once; each holds a whole file

    def map_unordered(self, jobs: Iterable[Job]) -> Iterator[Result | Skipped]:
        pending: set[Future[Result | Skipped]] = set()

        def collect(leaving: int) -> Iterator[Result | Skipped]:
            while len(pending) > leaving:
                for future in wait(pending, return_when=FIRST_COMPLETED).done:
                    pending.remove(future)
                    yield future.result()

        try:
            for job in jobs:
                pending.add(self.executor.submit(carry_out, job))
                yield from collect(leaving=self.capacity() - 1)
        except (BenchError, OSError):
            yield from collect(leaving=0)  # what is under way is still worth keeping
            raise
        yield from collect(leaving=0)


@contextmanager
def local_pool(threads: int) -> Iterator[Pool]:
    """The threads only wait: the solvers are other processes."""
    executor = ThreadPoolExecutor(threads)
    try:
        yield Pool(executor, lambda: threads)
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        dismiss_wardens()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """The scheduler gives the jobs of a lost worker to another."""
    from distributed import Client, KilledWorker

    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise BenchError(f"no Dask scheduler at {address}: {error}") from None

    def capacity() -> int:
        return 2 * max(1, sum(client.nthreads().values()))  # type: ignore[no-untyped-call]

    with client:
        try:
            yield Pool(client.get_executor(pure=False), capacity)  # type: ignore[no-untyped-call]
        except (KilledWorker, CancelledError) as error:
            raise BenchError(f"the cluster at {address} gave up a job: {error!r}") from None
