#!/usr/bin/python3
"""Measures submit and list latency, and the server's memory, with many stored jobs and watchers.

Run it after a build: tests/bench/server_bench.py [STORED_JOBS ...]
"""

import asyncio
import contextlib
import multiprocessing
import os
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "system"))
import grpc
from harness import ROOT, Server, generate_stubs

WATCHERS = 200
SUBMITS = 200
FRESH_SUBMITS = 20
LISTS = 200
STALLED_ROWS = 2_000_000


def store_copies(server: Server, job_id: int, count: int) -> None:
    """Repeats the record of an ended job. Neither call that is timed reads an old job's folder."""
    columns = "owner, state, name, ended, details"
    with contextlib.closing(sqlite3.connect(server.data / "ldpm.db")) as database, database:
        copy = f"INSERT INTO jobs ({columns}) SELECT {columns} FROM jobs WHERE id = ?"
        database.executemany(copy, [(job_id,)] * (count - 1))


def watch(address: str, metadata: list, job_id: int, stubs: Path, events) -> None:
    """Runs in a process of its own, so that the timed client does not share an interpreter with the watchers."""
    sys.path.insert(0, str(stubs))
    from ldpm.v1 import service_pb2, service_pb2_grpc

    async def one() -> None:
        channel = grpc.aio.insecure_channel(
            address, [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
        )
        stub = service_pb2_grpc.JobServiceStub(channel)
        async for _ in stub.WatchJob(service_pb2.WatchJobRequest(id=job_id), metadata=metadata):
            events.value += 1

    async def everyone() -> None:
        await asyncio.gather(*(one() for _ in range(WATCHERS - 1)))

    asyncio.run(everyone())


def report_latency(name: str, count: int, call: Callable[[int], object]) -> None:
    times = []
    for number in range(count):
        start = time.perf_counter()
        call(number)
        times.append(1000 * (time.perf_counter() - start))
        time.sleep(0.005)
    times.sort()
    print(f"  {name:30} p50 {times[count // 2]:6.1f} ms   p99 {times[-(-99 * count // 100) - 1]:6.1f} ms", flush=True)


def report_memory(when: str, server: Server) -> None:
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    print(f"  {'memory, ' + when:30} {int(status.split('VmRSS:')[1].split()[0]) / 1024:.1f} MiB", flush=True)


def flush_a_file(path: Path) -> None:
    with open(path, "wb", buffering=0) as file:
        file.write(bytes(500))
        os.fsync(file.fileno())


def time_calls(api) -> None:
    report_latency("one fsync, for comparison", SUBMITS, lambda _: flush_a_file(api.server.data.with_name("probe")))
    report_latency("submit, verdict remembered", SUBMITS, lambda _: api.submit())
    report_latency("submit, checked by a worker", FRESH_SUBMITS, lambda number: api.submit(api.spec(f"new {number}")))
    report_latency("list, 100 jobs", LISTS, lambda _: api.list())
    report_latency("list, by state and owner", LISTS, lambda _: api.list(states=["SUCCEEDED"], owner="admin"))
    report_latency("list, a name that none has", LISTS, lambda _: api.list(name_contains="absent"))


def measure(server: Server, stubs: Path, stored: int) -> None:
    from api_client import ApiClient

    api = ApiClient(server)
    ended = api.wait(api.submit().id).id
    server.stop()
    store_copies(server, ended, stored)
    with open(server.job_folder(ended) / "results" / "curve.csv", "a") as curve:
        curve.writelines("1,2,3,4,5\n" for _ in range(STALLED_ROWS))
    api = ApiClient(server.start())
    running = api.start_long_job()  # It holds the only core, so the timed jobs stay queued.
    print(f"{stored} stored jobs, {WATCHERS} watchers, load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    report_memory("no watchers", server)

    context = multiprocessing.get_context("spawn")
    events = context.Value("q", 0, lock=False)
    watchers = context.Process(target=watch, args=(server.address, api.metadata, running, stubs, events))
    watchers.start()
    try:
        while events.value < WATCHERS - 1:
            assert watchers.is_alive()
            time.sleep(0.1)
        stalled = ApiClient(server).watch(ended)
        next(stalled)
        report_memory("watchers joined", server)
        time_calls(api)
        report_memory("at the end", server)
        print(f"  the watchers got {events.value} events")
    finally:
        watchers.kill()


def main() -> None:
    binaries = Path(os.environ.get("LDPM_BIN", ROOT / "build" / "bin"))
    with tempfile.TemporaryDirectory() as scratch:
        stubs = generate_stubs(Path(scratch))
        for stored in map(int, sys.argv[1:] or (10_000, 100_000)):
            server = Server(binaries, Path(scratch) / str(stored), "--cores", 1).start()
            try:
                measure(server, stubs, stored)
            finally:
                server.stop()


if __name__ == "__main__":
    main()
