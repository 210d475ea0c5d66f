"""A class behind one Kernel Gateway. `pytest -s --kernels 40` prints what the kernels take."""

import asyncio
import statistics
import time

import psutil

from harness import gateway, notebooks


def test_many_kernels_run_the_tour_at_once(request):
    count = request.config.getoption("--kernels")
    cells = [cell for cell in notebooks.read(notebooks.NOTEBOOKS[0]).cells if cell.cell_type == "code"]
    expected = ["error" if "raises-exception" in cell.metadata.get("tags", []) else "ok" for cell in cells]

    async def whole_class(server):
        return await asyncio.gather(*(server.run_in_new_kernel([cell.source for cell in cells]) for _ in range(count)))

    with gateway.started() as server:
        start = time.monotonic()
        statuses = asyncio.run(whole_class(server))
        seconds = time.monotonic() - start
        memory = [kernel.memory_full_info() for kernel in psutil.Process(server.pid).children()]
    assert statuses == [expected] * count
    assert len(memory) == count
    resident, own = (statistics.mean(getattr(each, part) for each in memory) / 2**20 for part in ("rss", "uss"))
    print(f"\n{count} kernels in {seconds:.1f} s; each has {resident:.1f} MB resident, {own:.1f} MB of it its own")
