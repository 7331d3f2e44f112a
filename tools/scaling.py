#!/usr/bin/env python3
"""Measure how our time grows with triangles and pixels, and falls with threads.

The serial share is the Karp-Flatt figure from one thread and two. It counts all that a second thread fails to
speed up, the X server's use of the same cores included, and Amdahl's law turns it into estimates for more cores.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
from pathlib import Path

from bench import GROUPS, Env, frame_ms
from pictures import TOOLS, build
from xserver import xserver

BENCH = TOOLS.parent / "bench"
# What grows tenfold, and the cells and the side before and after.
LOADS = [
    ("triangles", (100, 1000), (316, 1000)),
    ("triangles", (316, 1000), (1000, 1000)),
    ("triangles", (1000, 1000), (3162, 1000)),
    ("pixels", (10, 316), (10, 1000)),
    ("pixels", (10, 1000), (10, 3162)),
]


def report_threads(work: Path, env: Env, scenes: list[str], rounds: int) -> None:
    program = build(work / "glbench", *BENCH.glob("*.c"), "-lGL", "-lX11", "-lm")
    print(f"{'scene':10}{'2 threads':>10}{'serial':>8}{'8 cores':>9}{'32 cores':>10}  (the last two are estimates)")
    with xserver() as display:

        def time(scene: str, threads: int) -> float:
            settings = env | {"DISPLAY": display, "TESSERA_THREADS": str(threads)}
            return frame_ms(program, settings, scene, 0.15, work / "picture.ppm")[0]

        for scene in scenes:
            # Other load on the machine only ever adds time, so the best run of each is the truest.
            pairs = [(time(scene, 1), time(scene, 2)) for _ in range(rounds)]
            gain = min(one for one, _ in pairs) / min(two for _, two in pairs)
            serial = min(max(2 / gain - 1, 0), 1)
            eight, thirty_two = (1 / (serial + (1 - serial) / cores) for cores in (8, 32))
            print(f"{scene:10}{gain:9.2f}x{serial:8.0%}{eight:8.1f}x{thirty_two:9.1f}x", flush=True)


def report_loads(work: Path, env: Env, library: Path, rounds: int) -> None:
    program = build(work / "load", BENCH / "scaling/load.c", f"-I{TOOLS.parent / 'include'}", f"-L{library}", "-lGL")

    def run(load: tuple[int, int]) -> list[float]:
        done = subprocess.run([program, *map(str, load)], env=env, check=True, capture_output=True)
        return [float(word) for word in done.stdout.split()]

    print(f"\n{'ten times the':14}{'triangles':>11}{'pixels':>11}{'time':>8}{'peak MiB':>10}{'idle CPU ms':>13}")
    for name, smaller, larger in LOADS:
        pairs = [(run(smaller), run(larger)) for _ in range(rounds)]
        growth = statistics.median(after[0] / before[0] for before, after in pairs)
        (cells, side), (_, peak, idle) = larger, pairs[0][1]
        print(f"{name:14}{2 * cells**2:11}{side**2:11}{growth:7.1f}x{peak:10.0f}{idle:13.2f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", default=GROUPS["fixed"])
    parser.add_argument("--lib", type=Path, required=True, help="folder holding our libGL.so.1")
    parser.add_argument("--rounds", type=int, default=9)
    args = parser.parse_args()
    env = os.environ | {"LD_LIBRARY_PATH": str(args.lib.resolve())}
    with tempfile.TemporaryDirectory() as scratch:
        report_threads(Path(scratch), env, args.scenes, args.rounds)
        report_loads(Path(scratch), env, args.lib, 1 + args.rounds // 10)


if __name__ == "__main__":
    main()
