"""The largest graph that users bring, a chromosome's pangenome, under the default limits."""

from __future__ import annotations

import re
import subprocess
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from benchmarks.measure import BUBBLES, WrongAnswerError, print_header, print_row, run
from benchmarks.shapes import Inputs

_SITES, _WALKS = 2_670_000, 90


def report(inputs: Inputs, _runs: int, only: str) -> None:
    small, plain = _pangenome(inputs, 100_000), _pangenome(inputs, _SITES)
    subprocess.run(["gzip", "-1", "--keep", plain], check=True)
    packed, listed = Path(f"{plain}.gz"), inputs.folder / "listed.txt"
    print_header(f"{plain.stat().st_size / 1e9:.1f} GB of GFA", "Cost")
    works = {
        "`superbubbles`": ("superbubbles", plain),
        "`superbubbles`, from gzip": ("superbubbles", packed),
        "`check`": ("check", plain),
        "`convert`, to GFA": ("convert", plain, "-", "--format", "gfa"),
    }
    for work, (command, path, *options) in works.items():
        if not re.search(only, work):
            continue
        run([*BUBBLES, command, small, *options])  # Warms the compile cache.
        is_list = command == "superbubbles"
        cost = run([*BUBBLES, command, path, *options], listed if is_list else None)
        if is_list and listed.read_bytes().count(b"\n") != 1 + _SITES:
            raise WrongAnswerError("each site should be one superbubble")
        print_row([work, cost])


def _pangenome(inputs: Inputs, sites: int) -> Path:
    """A chain of SNPs, and walks that each take the second allele at a fifth of them."""
    path = inputs.gfa("chain", 3 * sites)
    forks, rng = 1 + 3 * np.arange(sites), np.random.default_rng(0)
    with path.open("ab") as file:
        for number in range(_WALKS):
            steps = np.stack([forks, forks + 1 + (rng.random(sites) < 0.2)], axis=1).ravel()
            names = pa.ListArray.from_arrays([0, len(steps)], pc.cast(steps, "str"))
            walk = pc.binary_join(names, ">")[0].as_py()
            file.write(f"W\tsample{number}\t1\tchr1\t*\t*\t>{walk}\n".encode())
    return path
