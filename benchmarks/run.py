"""Time whole commands beside the stock notebook pipeline, and print a Markdown table.

Every run is a new process, and the product keeps no cache on disk. `--quick` leaves out the
1,000-fixing report.
"""

import compileall
import contextlib
import os
import platform
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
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


Work = Callable[[bool], Cost]
"""Is told whether to watch the memory, which takes time from a run that uses every core."""


def _once(command: list[str], watch: bool) -> Cost:
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, stdout=DEVNULL, stderr=DEVNULL)
    done = None if watch else process.wait()
    while done is None:
        with contextlib.suppress(psutil.Error):
            peak = max(peak, sum(p.memory_info().rss for p in (process, *process.children(True))))
        with contextlib.suppress(psutil.TimeoutExpired):
            done = process.wait(0.02 if time.perf_counter() - start < 3 else 0.2)
    if done not in (0, 1) or (done and "anchorcalcs" not in Path(command[0]).name):
        sys.exit(f"{' '.join(command)} ended with {done}")
    return Cost(time.perf_counter() - start, peak / 1e6)


def commands(*lines: list[object]) -> Work:
    def run(watch: bool) -> Cost:
        costs = [_once([str(SCRIPTS / str(name)), *map(str, rest)], watch) for name, *rest in lines]
        return Cost(sum(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))

    return run


def in_turns(rounds: int, *works: Work) -> list[Cost]:
    """The median time and peak memory of each. In turns, a drift in speed affects all alike."""
    found = zip(*([work(turn == 0) for work in works] for turn in range(rounds)), strict=True)
    return [
        Cost(statistics.median(run.seconds for run in runs), max(run.megabytes for run in runs))
        for runs in found
    ]


def _designer_change(project: Path) -> float:
    """From a typed value to the new page, without the browser's share."""
    designer, times = anchorcalcs.Designer(project=project), []
    for distance in range(301, 310):
        start = time.perf_counter()
        designer.fields["edges.left"].value = str(distance)
        designer._window.page()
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
    def report(project: Path) -> Work:
        return commands(["anchorcalcs", "report", project, "-o", project.with_suffix("")])

    def check(project: Path) -> Work:
        return commands(["anchorcalcs", "check", project])

    def checked(project: Path) -> Cost:
        return in_turns(3, check(project))[0]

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
    one, group = workloads.report_project(folder, 1), workloads.fatigue_group(folder, 2, 2, False)
    choice = workloads.table_project(folder, 1, 1000, choose=True)
    baseline, table, simple, cycled, single, selected, hundred = in_turns(
        5,
        commands(
            ["papermill", stock, executed, "-p", "depth", 50],
            ["jupyter", "nbconvert", "--to", "html", executed],
        ),
        check(workloads.table_project(folder, 100, 1000)),
        report(one),
        report(group),
        check(one),
        commands(["anchorcalcs", "select", choice]),
        report(workloads.report_project(folder, 100)),
    )
    print("| Work | Seconds | MB | Found | Target | Met |\n| --- | --: | --: | --- | --- | --- |")
    print(f"| Baseline | {baseline.seconds:.2f} | {baseline.megabytes:.0f} | | | |")
    beside("`report`, 1 simple fixing", simple, 1, 6)
    beside("`report`, 1 VMZ group with moments, torsion and fatigue", cycled, 1, 4)
    beside("`report`, 100 fixings", hundred, 100, 65, 1000)
    beside("`check`, 1 fixing", single, 1, 12)
    beside("`check`, 100 fixings × 1,000 cases", table, 1, 2.5, 500)
    beside("`select`, 1 fixing × 1,000 cases", selected, 1, 3)
    for count, cases in ((1000, 1000), (100, 10_000)):
        cost = check(workloads.table_project(folder, count, cases))(True)
        scaled(f"`check`, {count:,} fixings × {cases:,} cases", cost, table)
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
    under = checked(workloads.one_plate(folder, True, "HEB 160"))
    for work, cost, other, usual, most in (
        ("1 bonded fixing × 1,000 cases", bonded, "a VMZ", vmz, 2),
        ("the same under a profile", under, "a rigid plate", bonded, 2),
        ("the same by ACI 318", checked(workloads.by_aci(folder)), "EN 1992-4", bonded, 1.5),
    ):
        ratio = cost.seconds / usual.seconds
        found = f"{ratio:.1f} times the time of {other}"
        row(f"`check`, {work}", cost, found, f"at most {most}", ratio <= most)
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
        scaled(
            "`report`, 1,000 fixings",
            report(workloads.report_project(folder, 1000))(True),
            hundred,
            4000,
        )
    in_report, in_table = (
        sum(fixing.verdict != "pass" for fixing in anchorcalcs.check(folder / name).fixings)
        for name in ("report-100.yaml", "table-100-1000.yaml")
    )
    memory = psutil.virtual_memory().total / 2**30
    print(f"\nOf 100 fixings, {in_report} in the report and {in_table} with the table fail.")
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB"
    print(f"{machine}, Python {platform.python_version()}.")


if __name__ == "__main__":
    # pip does this for an ordinary install, but not for an editable one.
    compileall.compile_dir(Path(anchorcalcs.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        benchmark(Path(scratch), "--quick" in sys.argv)
