"""The manual's figures on the search, the floor and the saving.

Usage: figures.py [PART...]  Each part prints its tables.
"""
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import mean, median
from typing import Optional

from calls import (BENCH, HERE, IN_TURN, SEEDS, Call, Plan, PlanFile, files, gap, header,
                   path_of, read_schedule, row, sample)

LIMITS_MS = [5, 10, 20, 50, 100, 200, 500, 1000, 2000]
PAPER = "algorithm => 'paper'"

# The paper's 2 million evaluations would take minutes on the largest plans.
PAPER_LIMIT = "time_limit => '25 s'"


def with_each_seed(plan: Plan, *arguments: str) -> list[Call]:
    return [plan.schedule(f"seed => {seed}", *arguments) for seed in SEEDS]


def spread(values: list[float]) -> str:
    return f"{mean(values):.1f}% ({min(values):.1f} to {max(values):.1f})"


def plans() -> None:
    """de_tabu is the mean over the seeds, and the others have one."""
    def cell(call: Optional[Call]) -> str:
        return f"{gap(plan.value(call), file.best):+.3f}%" if call else "none"

    header("plan", "best known", "`de_tabu` gap", "s", "MB", "`paper` gap", "s", "`in_turn` gap")
    shifts = []
    for file in files():
        plan = file.load()
        ours = with_each_seed(plan)
        above = gap(mean(map(plan.value, ours)), file.best)
        seconds = mean(call.seconds for call in ours)
        paper = plan.schedule_if_found(PAPER, PAPER_LIMIT * (file.billets > 240 or file.is_mill))
        row(file.name, f"{file.best:,.0f}", f"{above:+.3f}%", f"{seconds:.3f}",
            f"{max(call.added_mb for call in ours):.1f}", cell(paper),
            f"{paper.seconds:.1f}" if paper else "", cell(plan.schedule_if_found(IN_TURN)))
        if 82 <= file.billets <= 240 and not file.is_mill:
            shifts.append((max(0, above), seconds))
    if shifts:
        gaps, times = zip(*shifts)
        print(f"\n82 to 240 billets, for fuel, with gains as 0: mean gap {mean(gaps):.3f}%,",
              f"worst {max(gaps):.3f}%; median time {median(times):.2f} s")


def sized(plans: list[Plan]) -> None:
    header("plan", "billets", "s", "ms a billet", "MB added", "kB a billet", "whole backend, MB")
    for plan in plans:
        call = plan.schedule()
        row(plan.name, f"{plan.billets:,}", f"{call.seconds:.1f}",
            f"{1000 * call.seconds / plan.billets:.1f}", f"{call.added_mb:.1f}",
            f"{1024 * call.added_mb / plan.billets:.1f}", f"{call.peak_mb:.0f}")


def scale() -> None:
    sized([file.load() for file in files(least=600)])


def largest() -> None:
    """A plan at both limits."""
    plan = sample(20000, 0.3, 1, 1)
    HERE.sql(f"""INSERT INTO reheat_line (line_id, charge_transfer, discharge_transfer)
                 VALUES ('16 furnaces', '30 s', '45 s');
                 INSERT INTO reheat_furnace (line_id, furnace_id, capacity, min_charge_gap)
                 SELECT '16 furnaces', 'F' || k, 8, '60 s' FROM generate_series(10, 25) k;
                 UPDATE reheat_plan SET line_id = '16 furnaces' WHERE plan_id = {plan.plan_id}""")
    plan.name = "sample on 16 furnaces"
    sized([plan])


def limits() -> None:
    """Also draws build/gap-against-time.svg."""
    papers = [(file.load(), file.best) for file in files("hot-* mixed-*")]
    weeks = [file.load() for file in files("week-*")]
    header("time_limit, ms", "de_tabu gap", "paper gap", "most over the limit, ms",
           *["the same at 5,000 billets"] * len(weeks))
    points = []
    for limit in LIMITS_MS:
        given = f"time_limit => '{limit} ms'"
        ours = [(plan.schedule(given, f"seed => {seed}"), best)
                for plan, best in papers for seed in SEEDS[:3]]
        paper = [(plan.schedule_if_found(given, PAPER), best) for plan, best in papers]
        gaps = [mean(gap(call.fuel_m3, best) for call, best in calls if call)
                for calls in (ours, paper)]
        points.append(f"{limit / 1000} {gaps[0]} {gaps[1]}\n")
        row(limit, *[f"{each:+.2f}%" for each in gaps],
            f"{1000 * max(call.seconds for call, _ in ours) - limit:.0f}",
            *[f"{1000 * week.schedule(given).seconds - limit:.0f}" for week in weeks])
    Path("build/gap-against-time.txt").write_text("".join(points))
    subprocess.run(["gnuplot", BENCH / "gap.gp"], check=True)


def samples() -> None:
    """Plans that nothing was tuned on. The reference is the best of all runs, a long one too."""
    kinds = [(82, 0, 1), (100, 0, 0.5), (100, 0.2, 2), (110, 0.3, 1), (120, 0.6, 1), (200, 0.3, 1),
             (600, 0.3, 1)]
    header("sample plan", "in_turn", "de_tabu", "its worst seed", "s", "de_tabu for 10 s")
    for number, kind in enumerate(kinds):
        plan = sample(*kind, 1000 + number)
        ours = with_each_seed(plan)
        fuels = [call.fuel_m3 for call in ours]
        in_turn, long = (plan.schedule(each).fuel_m3 for each in (IN_TURN, "time_limit => '10 s'"))
        gaps = [f"{gap(fuel, min(*fuels, long)):+.2f}%"
                for fuel in (in_turn, mean(fuels), max(fuels), long)]
        row(plan.name, *gaps[:3], f"{mean(call.seconds for call in ours):.2f}", gaps[3])


def floor() -> None:
    """The floor of a call with the furnaces in turn, so that no proof takes its place.

    It bounds fuel, so for a mill's plan it is held against the default call for fuel.
    """
    families: dict[str, list[tuple[int, float]]] = {}
    for file in files():
        plan = file.load()
        totals = plan.summary("objective => 'fuel'", IN_TURN)
        best = plan.schedule("objective => 'fuel'").fuel_m3 if file.is_mill else file.best
        below = -gap(totals["floor_energy_gj"] * totals["fuel_m3"] / totals["energy_gj"], best)
        families.setdefault(file.name.split("-")[0], []).append((file.billets, below))
    header("plans", "billets", "floor below best known, %")
    for family, members in families.items():
        row(f"`{family}-*`", ", ".join(str(billets) for billets, _ in members),
            ", ".join(f"{below:.1f}" for _, below in members))
    print(f"\nMedian: {median(below for each in families.values() for _, below in each):.1f}%")


def mill_saving(file: PlanFile) -> tuple[float, float, float, float]:
    """Percent of the fuel, percent of the cost, money, and money for each tonne.

    A weak baseline would flatter us, so the best known in turn replaces ours if it is cheaper.
    """
    plan = file.load()
    ours = plan.summary()
    known = read_schedule(path_of(file, in_turn=True))
    cost, fuel = min((ours["baseline_total_cost"], ours["baseline_fuel_m3"]),
                     (plan.judge(known)[0], replace(plan, objective="fuel").judge(known)[0]))
    money = cost - ours["total_cost"]
    return -gap(ours["fuel_m3"], fuel), 100 * money / cost, money, money / ours["mass_t"]


def savings() -> None:
    """The default call against furnaces in turn: under a mill's limits, then as in the paper."""
    header("plan, for `total_cost`", "fuel saved", "fuel and scale saved", "money saved",
           "of it for each tonne")
    mills = []
    for file in files(mills=True):
        fuel, cost, money, per_t = mill_saving(file)
        mills.append((fuel, cost))
        row(file.name, f"{fuel:.1f}%", f"{cost:.1f}%", f"{money:,.0f}", f"{per_t:.2f}")
    if mills:
        row("mean (range)", *(spread(list(column)) for column in zip(*mills)), "", "")

    header("plans, under the paper's assumptions", "fuel saved: mean (range)")
    every = []
    for patterns in ("hot-*", "mixed-*"):
        saved = [file.load().summary()["saving_percent"] for file in files(patterns)]
        every += saved
        if saved:
            row(f"`{patterns}`", spread(saved))
    if every:
        row("all", spread(every))


PARTS = {part.__name__: part
         for part in (plans, scale, largest, limits, samples, floor, savings)}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"The parts are {', '.join(PARTS)}.")
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
