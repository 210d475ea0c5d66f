"""Times the kernel beside ipykernel: its start, a trivial cell's round trip, and an interrupt."""

import argparse
import statistics
import time
from collections import defaultdict
from typing import NamedTuple

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

TIMEOUT = 60


class Contender(NamedTuple):
    kernel: str
    trivial: str
    endless: str


CONTENDERS = [
    Contender("prolog3", "{x = 1 + 1}?", "?- repeat, fail."),
    Contender("python3", "1 + 1", "while True: pass"),
]


def round_trip(client: BlockingKernelClient, code: str) -> float:
    """From the request until both the status idle and the reply are back."""
    start = time.perf_counter()
    reply = client.execute_interactive(code, timeout=TIMEOUT, output_hook=lambda _: None)
    seconds = time.perf_counter() - start
    if reply["content"]["status"] != "ok":
        raise SystemExit(f"{code} failed: {reply['content']}")
    return seconds


def measure(contender: Contender, cells: int) -> dict[str, float]:
    """Seconds for each task, in one new kernel."""
    start = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=contender.kernel)
    try:
        seconds = {"start": time.perf_counter() - start}
        seconds["round trip"] = statistics.median(round_trip(client, contender.trivial) for _ in range(cells))
        client.execute(contender.endless)
        time.sleep(0.2)
        start = time.perf_counter()
        manager.interrupt_kernel()
        client.get_shell_msg(timeout=TIMEOUT)
        return seconds | {"interrupt": time.perf_counter() - start}
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--starts", type=int, default=7)
    parser.add_argument("--cells", type=int, default=200, help="round trips in each kernel")
    args = parser.parse_args()
    samples: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for _ in range(args.starts):
        for contender in CONTENDERS:
            for task, seconds in measure(contender, args.cells).items():
                samples[task][contender.kernel].append(seconds)
    print(f"{'median, ms':12}{'prolog3':>10}{'ipykernel':>11}{'ratio':>7}")
    for task, by_kernel in samples.items():
        ours, theirs = (1000 * statistics.median(by_kernel[contender.kernel]) for contender in CONTENDERS)
        print(f"{task:12}{ours:10.2f}{theirs:11.2f}{ours / theirs:7.2f}")


if __name__ == "__main__":
    main()
