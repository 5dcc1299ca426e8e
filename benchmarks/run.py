"""Time whole commands beside the stock notebook pipeline, and print a Markdown table.

Every run is a new process, and the product keeps no cache on disk. `--quick` leaves out the
1,000-fixing report.
"""

import contextlib
import os
import platform
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from subprocess import DEVNULL

import psutil
import workloads

import anchorcalcs

SCRIPTS = Path(sys.executable).parent


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    """The peak of the process and all its children together."""


def _once(command: list[str]) -> Cost:
    start, peak, done = time.perf_counter(), 0, None
    process = psutil.Popen(command, stdout=DEVNULL, stderr=DEVNULL)
    while done is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(True))))
        with contextlib.suppress(psutil.TimeoutExpired):
            done = process.wait(0.02 if time.perf_counter() - start < 3 else 0.2)
    if done not in (0, 1) or (done and "anchorcalcs" not in Path(command[0]).name):
        sys.exit(f"{' '.join(command)} ended with {done}")
    return Cost(time.perf_counter() - start, peak / 1e6)


def measure(repeats: int, *commands: list[object]) -> Cost:
    """The median time of the commands run one after another, and their peak memory."""
    lines = [[str(SCRIPTS / str(name)), *map(str, rest)] for name, *rest in commands]
    runs = [[_once(line) for line in lines] for _ in range(repeats)]
    seconds = statistics.median(sum(cost.seconds for cost in run) for run in runs)
    return Cost(seconds, max(cost.megabytes for run in runs for cost in run))


def _designer_change(project: Path) -> float:
    """From a typed value to the new page, without the browser's share."""
    edge, times = anchorcalcs.Designer(project=project).fields["edges.left"], []
    for distance in range(301, 310):
        start = time.perf_counter()
        edge.value = str(distance)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def row(work: str, cost: Cost, found: str, target: str, met: bool) -> None:
    cells = (
        work,
        f"{cost.seconds:.2f}",
        f"{cost.megabytes:.0f}",
        found,
        target,
        "yes" if met else "**no**",
    )
    print(f"| {' | '.join(cells)} |", flush=True)


def benchmark(folder: Path, quick: bool) -> None:
    def report(count: int, repeats: int) -> Cost:
        project = workloads.report_project(folder, count)
        return measure(repeats, ["anchorcalcs", "report", project, "-o", folder / str(count)])

    def checked(project: Path, repeats: int = 3) -> Cost:
        return measure(repeats, ["anchorcalcs", "check", project])

    def check(count: int, cases: int, repeats: int = 3) -> Cost:
        return checked(workloads.table_project(folder, count, cases), repeats)

    def beside(work: str, cost: Cost, runs: int, times: float, megabytes: int = 0) -> None:
        ratio = runs * baseline.seconds / cost.seconds
        target = f"{times:g}" + f", under {megabytes} MB" * bool(megabytes)
        met = ratio >= times and cost.megabytes < (megabytes or float("inf"))
        row(
            work,
            cost,
            f"{ratio:.1f} times as fast as {runs} baseline run{'s' * (runs > 1)}",
            target,
            met,
        )

    def scaled(work: str, cost: Cost, tenth: Cost, megabytes: int = 0) -> None:
        ratio, target = (
            cost.seconds / tenth.seconds,
            "at most 12" + f", under {megabytes} MB" * bool(megabytes),
        )
        met = ratio <= 12 and cost.megabytes < (megabytes or float("inf"))
        row(work, cost, f"{ratio:.1f} times the time of a tenth of the work", target, met)

    stock, executed = folder / "stock.ipynb", folder / "executed.ipynb"
    workloads.baseline_notebook(stock)
    baseline = measure(
        3,
        ["papermill", stock, executed, "-p", "depth", 50],
        ["jupyter", "nbconvert", "--to", "html", executed],
    )
    print("| Work | Seconds | MB | Found | Target | Met |\n| --- | --: | --: | --- | --- | --- |")
    print(f"| Baseline | {baseline.seconds:.2f} | {baseline.megabytes:.0f} | | | |")
    beside("`report`, 1 simple fixing", report(1, 5), 1, 6)
    group = workloads.fatigue_group(folder, 2, 2, fails=False)
    cost = measure(5, ["anchorcalcs", "report", group, "-o", folder / "group"])
    beside("`report`, 1 VMZ group with moments, torsion and fatigue", cost, 1, 4)
    beside("`report`, 100 fixings", hundred := report(100, 3), 100, 65, 1000)
    beside("`check`, 1 fixing", checked(folder / "report-1.yaml", 9), 1, 12)
    beside("`check`, 100 fixings × 1,000 cases", table := check(100, 1000), 1, 2.5, 500)
    choice = workloads.table_project(folder, 1, 1000, choose=True)
    beside("`select`, 1 fixing × 1,000 cases", measure(3, ["anchorcalcs", "select", choice]), 1, 3)
    scaled("`check`, 1,000 fixings × 1,000 cases", check(1000, 1000, 1), table)
    scaled("`check`, 100 fixings × 10,000 cases", check(100, 10_000, 1), table)
    passing, failing = (
        {
            nx * ny: checked(workloads.fatigue_group(folder, nx, ny, fails))
            for nx, ny in ((4, 4), (5, 8), (10, 10), (20, 20))
        }
        for fails in (False, True)
    )
    for count in (16, 100, 400):
        ratio, work = failing[count].seconds / passing[count].seconds, f"{count} anchors in fatigue"
        found = f"{ratio:.1f} times the time of one that passes"
        row(f"`check`, {work}, failing", failing[count], found, "at most 5", ratio <= 5)
    scaled("`check`, 400 anchors in fatigue, passing", passing[400], passing[40])
    scaled("`check`, 400 anchors in fatigue, failing", failing[400], failing[40])
    few, many = (checked(workloads.totals_project(folder, count)) for count in (4000, 40_000))
    scaled('`check`, 40,000 cases named "Total n"', many, few)
    vmz, bonded = (checked(workloads.one_plate(folder, from_file)) for from_file in (False, True))
    found, ratio = "{:.1f} times the time of a VMZ", bonded.seconds / vmz.seconds
    row(
        "`check`, 1 bonded fixing × 1,000 cases",
        bonded,
        found.format(ratio),
        "at most 2",
        ratio <= 2,
    )
    seconds = max(_designer_change(group), _designer_change(workloads.one_plate(folder, True)))
    change = Cost(seconds, psutil.Process().memory_info().rss / 1e6)
    row(
        "A change in the designer",
        change,
        "the slower of the VMZ group and the 1,000 cases",
        "0.5 s",
        seconds <= 0.5,
    )
    if not quick:
        scaled("`report`, 1,000 fixings", report(1000, 1), hundred, 4000)
    in_report, in_table = (
        sum(fixing.verdict != "pass" for fixing in anchorcalcs.check(folder / name).fixings)
        for name in ("report-100.yaml", "table-100-1000.yaml")
    )
    memory = psutil.virtual_memory().total / 2**30
    print(f"\nOf 100 fixings, {in_report} in the report and {in_table} with the table fail.")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"
    print(f"{machine}, Python {platform.python_version()}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        benchmark(Path(scratch), "--quick" in sys.argv)
