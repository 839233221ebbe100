"""Loads the benchmark's plans, and measures calls on them, each in a backend of its own."""
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

PLANS = Path("test/bench/plans")
STATUS = "substring(pg_read_file('/proc/self/status') FROM '{}:\\s*(\\d+)')::float8 / 1024"


@dataclass
class Plan:
    name: str
    plan_id: int
    billets: int
    best_known: Optional[float] = None
    as_of: Optional[str] = None


@dataclass
class Call:
    fuel: float
    seconds: float
    added_mb: float
    peak_mb: float
    rows_digest: str


def sql(script: str) -> str:
    done = subprocess.run(["psql", "-XqAt", "-v", "ON_ERROR_STOP=1"], input=script, text=True,
                          capture_output=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout.strip()


def load_files() -> list[Plan]:
    """Returns the plans from the smallest to the largest."""
    plans = []
    for line in (PLANS / "best-known.tsv").read_text().splitlines()[1:]:
        file, fuel = line.split("\t")
        text = (PLANS / file).read_text()
        data = json.loads(text)
        plan_id = sql(f"\\i test/bench/load.sql\nSELECT pg_temp.load($json${text}$json$)")
        plans.append(Plan(Path(file).stem, int(plan_id), len(data["billets"]), float(fuel),
                          data.get("as_of")))
    sql("VACUUM ANALYZE")
    return sorted(plans, key=lambda plan: (plan.billets, plan.name))


def sample(billets: int, cold_fraction: float, pace_ratio: float, seed: int) -> Plan:
    plan_id = sql(f"SELECT reheat_sample_plan({billets}, {cold_fraction}, {pace_ratio}, {seed})")
    return Plan(f"{billets}, {cold_fraction:.0%} cold, pace {pace_ratio}", int(plan_id), billets)


def arguments_for(plan: Plan, *more: str) -> str:
    as_of = plan.as_of and f"as_of => '{plan.as_of}'"
    return ", ".join(filter(None, [str(plan.plan_id), as_of, *more]))


def schedule(plan: Plan, *arguments: str, cpu_path: str = "auto") -> Optional[Call]:
    """Times reheat_schedule, loading included. None if it finds no schedule."""
    script = f"""
        \\set VERBOSITY sqlstate
        LOAD 'reheat';
        SET reheat.cpu_path = '{cpu_path}';
        SELECT FROM reheat_check({plan.plan_id}) WHERE {plan.billets} < 1000 \\g /dev/null
        SELECT {STATUS.format('VmRSS')};
        SELECT min(total_fuel_m3), extract(epoch FROM clock_timestamp() - statement_timestamp()),
               sum(hashtext(furnace_id || seq) # extract(epoch FROM charge_at)::bigint)
        FROM reheat_schedule({arguments_for(plan, *arguments)});
        SELECT {STATUS.format('VmHWM')};"""
    try:
        before, row, peak = sql(script).splitlines()
    except RuntimeError as error:
        if "RH002" in str(error):
            return None
        raise
    fuel, seconds, digest = row.split("|")
    return Call(float(fuel), float(seconds), float(peak) - float(before), float(peak), digest)


def summary(plan: Plan, columns: str) -> list[str]:
    return sql(f"SELECT {columns} FROM reheat_summary({arguments_for(plan)})").split("|")


def gap(fuel: float, reference: float) -> float:
    return 100 * (fuel / reference - 1)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))
