"""The search's benchmark. Each part that is named prints a table as the manual has it."""
import subprocess
import sys
from pathlib import Path
from statistics import mean, median

from calls import (Call, Plan, gap, header, load_files, row, sample, schedule, sql, summary)

SEEDS = range(5)
LIMITS_MS = [5, 10, 20, 50, 100, 200, 500, 1000, 2000]

# The paper's 2 million evaluations would take minutes on the three largest plans.
PAPER_LIMIT = "time_limit => '25 s'"


def is_shift_sized(plan: Plan) -> bool:
    return 82 <= plan.billets <= 240


def cells(call: Call, reference: float) -> list[str]:
    if not call:
        return ["none", "", "", ""]
    return [f"{call.fuel:,.0f}", f"{gap(call.fuel, reference):+.3f}%", f"{call.seconds:.3f}",
            f"{call.added_mb:.1f}"]


def over_seeds(plan: Plan) -> Call:
    calls = [schedule(plan, f"seed => {seed}") for seed in SEEDS]
    return Call(mean(c.fuel for c in calls), mean(c.seconds for c in calls),
                max(c.added_mb for c in calls), max(c.peak_mb for c in calls), "")


def times_sooner(plan: Plan, paper: Call) -> float:
    """The paper's time over that of the shortest time_limit with which de_tabu is as good."""
    for limit in LIMITS_MS:
        call = schedule(plan, f"time_limit => '{limit} ms'")
        if call and call.fuel <= paper.fuel * (1 + 1e-9):
            return paper.seconds / call.seconds
    return 0


def plans(files: list[Plan]) -> None:
    header("plan", *[f"{name} {unit}".strip() for algorithm in ("de_tabu", "paper", "in_turn")
                     for name, unit in ((algorithm, "m³"), ("gap", ""), ("s", ""), ("MB", ""))],
           "sooner")
    ours, sooner = {}, []
    for plan in files:
        ours[plan.name] = over_seeds(plan)
        paper = schedule(plan, "algorithm => 'paper'", PAPER_LIMIT * (plan.billets > 240))
        in_turn = schedule(plan, "algorithm => 'in_turn'")
        raced = is_shift_sized(plan) and paper
        sooner += [times_sooner(plan, paper)] if raced else []
        row(plan.name, *[cell for call in (ours[plan.name], paper, in_turn)
                         for cell in cells(call, plan.best_known)],
            f"{sooner[-1]:.0f}×" if raced else "")
    shifts = [plan for plan in files if is_shift_sized(plan)]
    gaps = [gap(ours[plan.name].fuel, plan.best_known) for plan in shifts]
    floors = [gap(float(summary(plan, "floor_energy_gj * fuel_m3 / energy_gj")[0]), plan.best_known)
              for plan in shifts]
    print(f"\n82 to 240 billets: gap mean {mean(gaps):+.3f}%, median {median(gaps):+.3f}%,",
          f"worst {max(gaps):+.3f}%,",
          f"mean with gains counted as 0 {mean(max(g, 0) for g in gaps):+.3f}%;",
          f"median time {median(ours[plan.name].seconds for plan in shifts):.2f} s;",
          f"whole backend at most {max(ours[plan.name].peak_mb for plan in shifts):.0f} MB;",
          f"sooner than paper: median {median(sooner):.0f}×, least {min(sooner):.0f}×;",
          f"floor median {median(floors):+.1f}%")
    print("stop_reason of the tiny plans:",
          *[summary(plan, "stop_reason")[0] for plan in files if plan.billets < 82])


def paths(files: list[Plan]) -> None:
    names = ["portable", "avx2", "avx512"]
    header("plan", "portable, s", "avx2", "avx512", "same rows")
    for plan in files:
        if plan.name not in ("hot-098", "mixed-120", "unequal-110", "plant-rules-115", "day-600"):
            continue
        calls = []
        for name in names:
            try:
                calls.append(schedule(plan, cpu_path=name))
            except RuntimeError:
                break
        speeds = [f"{calls[0].seconds / call.seconds:.1f}×" for call in calls[1:]]
        row(plan.name, f"{calls[0].seconds:.2f}", *(speeds + ["not on this CPU"] * 2)[:2],
            "yes" if len({call.rows_digest for call in calls}) == 1 else "NO")


def largest_plan() -> Plan:
    plan = sample(20000, 0.3, 1, 1)
    sql(f"""INSERT INTO reheat_line (line_id, charge_transfer, discharge_transfer)
            VALUES ('16 furnaces', '30 s', '45 s');
            INSERT INTO reheat_furnace (line_id, furnace_id, capacity, min_charge_gap)
            SELECT '16 furnaces', 'F' || k, 8, '60 s' FROM generate_series(10, 25) k;
            UPDATE reheat_plan SET line_id = '16 furnaces' WHERE plan_id = {plan.plan_id}""")
    plan.name = "sample on 16 furnaces"
    return plan


def scale(files: list[Plan]) -> None:
    header("plan", "billets", "s", "ms a billet", "MB added", "kB a billet", "whole backend, MB")
    for plan in [plan for plan in files if plan.billets >= 600] + [largest_plan()]:
        call = schedule(plan)
        row(plan.name, f"{plan.billets:,}", f"{call.seconds:.1f}",
            f"{1000 * call.seconds / plan.billets:.1f}", f"{call.added_mb:.1f}",
            f"{1024 * call.added_mb / plan.billets:.1f}", f"{call.peak_mb:.0f}")


def limits(files: list[Plan]) -> None:
    """Also draws build/gap-against-time.svg."""
    papers = [plan for plan in files if plan.name.startswith(("hot", "mixed"))]
    header("time_limit, ms", "de_tabu gap", "paper gap", "most over the limit, ms",
           "the same at 5,000 billets")
    points = []
    for limit in LIMITS_MS:
        given = f"time_limit => '{limit} ms'"
        ours = [(plan, schedule(plan, given, f"seed => {seed}"))
                for plan in papers for seed in SEEDS[:3]]
        paper = [(plan, schedule(plan, given, "algorithm => 'paper'")) for plan in papers]
        gaps = [mean(gap(call.fuel, plan.best_known) for plan, call in calls if call)
                for calls in (ours, paper)]
        points.append(f"{limit / 1000} {gaps[0]} {gaps[1]}\n")
        row(limit, *[f"{each:+.2f}%" for each in gaps],
            f"{1000 * max(call.seconds for _, call in ours) - limit:.0f}",
            f"{1000 * schedule(files[-1], given).seconds - limit:.0f}")
    Path("build/gap-against-time.txt").write_text("".join(points))
    subprocess.run(["gnuplot", "test/bench/search/gap.gp"], check=True)


def sample_plans() -> list[Plan]:
    """Plans that nothing was tuned on."""
    kinds = [(82, 0, 1), (100, 0, 0.5), (100, 0.2, 2), (110, 0.3, 1), (120, 0.6, 1), (200, 0.3, 1)]
    return [sample(*kind, 1000 + seed) for seed, kind in enumerate(kinds)]


def samples(_files: list[Plan]) -> None:
    """The reference is the best of all runs, a long one too."""
    header("sample plan", "in_turn", "paper", "de_tabu", "de_tabu, s", "de_tabu for 10 s")
    for plan in sample_plans():
        ours = [schedule(plan, f"seed => {each}") for each in SEEDS]
        others = [schedule(plan, argument) for argument in
                  ("algorithm => 'in_turn'", "algorithm => 'paper'", "time_limit => '10 s'")]
        best = min(call.fuel for call in ours + others)
        gaps = [f"{gap(fuel, best):+.2f}%" for fuel in
                [call.fuel for call in others] + [mean(call.fuel for call in ours)]]
        row(plan.name, gaps[0], gaps[1], gaps[3], f"{mean(c.seconds for c in ours):.2f}", gaps[2])


def ablation(files: list[Plan], label: str, options: str) -> None:
    """One row of ablation.sh's table."""
    def fuel(plan: Plan) -> float:
        return mean(schedule(plan, f"seed => {seed}", f"options => '{options}'").fuel
                    for seed in SEEDS)

    gaps = [gap(fuel(plan), plan.best_known) for plan in files if 82 <= plan.billets <= 120]
    savings = [-gap(fuel(plan), schedule(plan, "algorithm => 'in_turn'").fuel)
               for plan in sample_plans()]
    row(label, f"{mean(gaps):+.2f}%", f"{max(gaps):+.2f}%", f"{mean(savings):.2f}%")


if __name__ == "__main__":
    loaded = load_files()
    if sys.argv[1] == "ablation":
        ablation(loaded, *sys.argv[2:])
    else:
        for part in sys.argv[1:]:
            {each.__name__: each for each in (plans, paths, scale, limits, samples)}[part](loaded)
