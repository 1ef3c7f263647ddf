"""Time-outs, signals, threads, forks and a cluster."""

import multiprocessing
import signal
import subprocess
import sys
import threading

import pytest
from dask.distributed import Client, LocalCluster

from rootfactor import factor

# Far too much for the method of the paper. The last two terms make the reader expand the product.
SLOW = "((x + 2*y + 1)^45 + x*y + 3)*((3*x - y + 2)^45 + x - 5) + x - x"
BATCH = [f"(x^2 + y^2 + {n})*(x*y + {n}) + x - x" for n in range(1, 21)]
ANSWERS = [f"(x*y + {n})*(x^2 + y^2 + {n})" for n in range(1, 21)]


def test_timeout():
    with pytest.raises(TimeoutError):
        factor(SLOW, method="paper", timeout=0.05)


def test_another_thread_runs_and_ctrl_c_stops_the_call():
    # The timer's thread can raise the signal only if the call has released the interpreter lock.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            factor(SLOW, method="paper")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert str(factor(BATCH[0])) == ANSWERS[0]


DAEMONS = """
import sys, threading, time
from fractions import Fraction
from rootfactor import Polynomial, factor

def repeat(call):
    while True:
        call()

fractions = {power: Fraction(1, 2) for power in range(1000)}
calls = [
    lambda: factor(sys.argv[1], method="paper", threads=1),
    lambda: factor("x^2/4 - 1"),
    lambda: Polynomial(fractions).terms(),
]
for call in calls:
    threading.Thread(target=repeat, args=[call], daemon=True).start()

class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(0.15)

# The shutdown lasts long enough for each thread to want the interpreter.
sys.lingering = Lingering()
time.sleep(0.1)
"""


def test_daemon_threads_at_work_do_not_disturb_the_exit():
    for _ in range(5):
        done = subprocess.run([sys.executable, "-c", DAEMONS, SLOW], check=False, capture_output=True, text=True)
        assert (done.returncode, done.stderr) == (0, "")


def with_threads(text):
    return factor(text, method="paper", threads=2)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_process_pool_after_threaded_work(start):
    assert str(with_threads(BATCH[0])) == ANSWERS[0]
    with multiprocessing.get_context(start).Pool(2) as pool:
        assert [str(answer) for answer in pool.map(with_threads, BATCH)] == ANSWERS


def test_dask_cluster():
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")
    with cluster, Client(cluster) as client:
        assert [str(answer) for answer in client.gather(client.map(factor, BATCH, threads=1))] == ANSWERS
        with pytest.raises(ValueError, match="column"):
            client.submit(factor, "x +").result()
