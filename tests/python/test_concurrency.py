import os
import subprocess
import sys
import threading

import dask.array
import distributed
import jitsort
import numpy as np
import pytest
from arrays import assert_same


@pytest.mark.parametrize("call", [
    lambda a: jitsort.sort(a, inplace=True),
    lambda a: jitsort.partition(a, range(0, a.size, 999), inplace=True),
    lambda a: jitsort.sort_segments(a, [0, a.size], inplace=True),
    jitsort.argsort,
    lambda a: jitsort.top_k(a, a.size),
    jitsort.median,
    lambda a: jitsort.tune(a.dtype, retune=True),
])
def test_other_threads_run_meanwhile(rng, call):
    array = rng.random(1_000_000)
    go, ran = threading.Event(), threading.Event()
    other = threading.Thread(target=lambda: go.wait() and ran.set())
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)  # now only giving up the GIL lets the other thread run
    try:
        other.start()
        go.set()
        for _ in range(200):
            if not ran.is_set():
                call(array)
        assert ran.is_set()
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_the_process_may_end_while_a_daemon_thread_sorts():
    program = """
import jitsort, numpy, threading, time
def work():
    while True:
        jitsort.sort(numpy.arange(2000))
threading.Thread(target=work, daemon=True).start()
time.sleep(0.1)
"""
    for _ in range(3):
        assert subprocess.run([sys.executable, "-c", program], timeout=60).returncode == 0


def test_dask_workers_tune_and_sort_in_their_own_processes(rng, tmp_path):
    def sort_and_sign(block):
        return np.column_stack([jitsort.sort(block), np.full(len(block), os.getpid())])

    array = rng.random((4000, 16))
    with distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1",
            dashboard_address="127.0.0.1:0", local_directory=str(tmp_path)
    ) as cluster, distributed.Client(cluster) as client:
        client.run(jitsort.tune, np.float64)
        workers = set(client.run(os.getpid).values())
        blocks = dask.array.from_array(array, chunks=(250, -1))
        result = dask.array.map_blocks(sort_and_sign, blocks, chunks=(250, 17),
                                       dtype=float).compute()
        plain = blocks.map_blocks(jitsort.sort, descending=True).compute()
    assert_same(result[:, :16], np.sort(array))
    assert_same(plain, np.sort(array)[:, ::-1])
    assert set(result[:, 16]) <= workers and os.getpid() not in workers
