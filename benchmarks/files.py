"""Reading and writing 200,000 links, each as a multiple of reading them from CSV in the same run.

Run `python -m benchmarks.files`. Whatever is written is read back and compared.
"""

import sys
import time
import warnings
from dataclasses import replace

import numpy as np
import pyarrow.csv

import mfbp
from benchmarks.common import hardware, verdict
from mfbp.formats.writing import FORMATS

LINKS, NODES, SITES = 200_000, 20_000, 317  # so many sites have just over 100,000 demands

# The most that each may take, in readings of the CSV file.
WRITING = {"csv": 0.7, "study": 0.8, "dimacs": 0.4, "graphml": 1.4}
READING = {"study": 2.2, "dimacs": 0.9}
DEMANDS = {"list": 0.5, "matrix": 2.8}
# And the reading of the CSV file, in bare splits of it by Arrow.
CSV = 14


def least(work, repeats=5):
    """The last result, and the fewest processor seconds."""
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        seconds.append(time.process_time() - start)
    return result, min(seconds)


def large_study():
    rng = np.random.default_rng(0)
    ends, sizes = rng.integers(0, NODES, (LINKS, 2)), rng.integers(1, 10_000, (LINKS, 2))
    rows = (f"n{u},n{v},{c / 10},{r % 9 + 1}" for (u, v), (c, r) in zip(ends, sizes, strict=True))
    study = mfbp.read_study("\n".join(["source,target,capacity,cost", *rows]).encode())
    return replace(study, network=study.network.between("n0", "n1"))


def same_arcs(one, other):
    def arcs(network):
        names, table = np.array(network.nodes), network.table
        return names[table.tail], names[table.head], table.capacity.floats()

    return one.link_count == LINKS and all(map(np.array_equal, arcs(one), arcs(other)))


def demand_files():
    names = [f"n{n}" for n in range(SITES)]
    sizes = np.random.default_rng(1).integers(1, 1000, (SITES, SITES)) * (
        1 - np.eye(SITES, dtype=int)
    )
    listed = (f"{names[s]},{names[t]},{sizes[s, t]}" for s, t in zip(*sizes.nonzero(), strict=True))
    rows = (",".join([name, *map(str, row)]) for name, row in zip(names, sizes, strict=True))
    links = "\n".join(["from,to,capacity", *(f"{name},hub,1" for name in names)])
    files = {"list": ["from,to,demand", *listed], "matrix": [",".join(["", *names]), *rows]}
    return links.encode(), {k: "\n".join(v).encode() for k, v in files.items()}, int(sizes.sum())


def main():
    warnings.simplefilter("ignore", mfbp.InputWarning)
    print(hardware())
    study, met = large_study(), []
    table = FORMATS["csv"].write(study)
    _, unit = least(lambda: mfbp.read(table))
    _, split = least(lambda: pyarrow.csv.read_csv(pyarrow.BufferReader(table)))
    figure = f"{unit:.3f} s, {unit / split:.1f} times Arrow's bare split (at most {CSV})"
    met.append(verdict("reading CSV", figure, unit <= CSV * split))

    def report(what, seconds, most):
        figure = f"{seconds:.3f} s, {seconds / unit:.2f} times reading CSV (at most {most})"
        met.append(verdict(what, figure, seconds <= most * unit))

    for name, most in WRITING.items():
        data, seconds = least(lambda name=name: FORMATS[name].write(study))
        report(f"writing {name}", seconds, most)
        back, seconds = least(lambda data=data: mfbp.read_study(data), 5 if name in READING else 1)
        assert same_arcs(back.network, study.network)
        assert name != "study" or back == study
        if name in READING:
            report(f"reading {name}", seconds, READING[name])

    links, files, total = demand_files()
    for name, data in files.items():
        network, seconds = least(lambda data=data: mfbp.read(links, demands=data))
        assert (len(network.demands), network.demands.size.total()) == (SITES * (SITES - 1), total)
        report(f"reading 100,172 demands as a {name}", seconds, DEMANDS[name])
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
