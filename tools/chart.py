#!/usr/bin/env python3
"""Turn the output of bench.py, on standard input, into an SVG bar chart on standard output."""

import math
import re
import sys

LEFT, WIDTH, ROW = 90, 560, 24


def chart(ratios: list[tuple[str, float]]) -> str:
    scale = WIDTH / math.ceil(max(ratio for _, ratio in ratios))
    height = ROW * (len(ratios) + 2)
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 60}" height="{height}"',
        '  font-family="sans-serif" font-size="13" fill="#222">',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for row, (scene, ratio) in enumerate(ratios, start=1):
        baseline, length = row * ROW, ratio * scale
        lines += [
            f'<text x="{LEFT - 8}" y="{baseline}" text-anchor="end">{scene}</text>',
            f'<rect x="{LEFT}" y="{baseline - 13}" width="{length:.0f}" height="17" fill="#2a8c8c"/>',
            f'<text x="{LEFT + length + 6:.0f}" y="{baseline}">{ratio:.1f}x</text>',
        ]
    peer = f"{LEFT + scale:.0f}"
    lines += [
        f'<line x1="{peer}" x2="{peer}" y1="6" y2="{height - ROW - 8}" stroke="#d9a441" stroke-width="2"/>',
        f'<text x="{peer}" y="{height - 14}" text-anchor="middle">llvmpipe</text>',
        "</svg>",
    ]
    return "\n".join(lines)


if __name__ == "__main__":
    rows = re.findall(r"^(\w+) +[\d.]+ +[\d.]+ +([\d.]+) ", sys.stdin.read(), re.MULTILINE)
    if not rows:
        sys.exit("chart.py: standard input holds no output of bench.py")
    print(chart([(scene, float(ratio)) for scene, ratio in rows]))
