"""Loads the benchmark's plans, and measures calls on them, each in a backend of its own.

These variables of the environment apply to any benchmark:

  PLANS       patterns of the names of the only plans to take, such as "hot-* day-320"
  SEEDS       the number of seeds, 5 by default
  BEST_KNOWN  another list of best known values, such as that of an older commit
"""
import json
import os
import subprocess
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import cached_property
from itertools import accumulate
from pathlib import Path
from typing import Any, Optional

BENCH = Path(__file__).resolve().parent
FOLDER = BENCH / "plans"
BEST_KNOWN = Path(os.environ.get("BEST_KNOWN") or FOLDER / "best-known.tsv")
SEEDS = range(int(os.environ.get("SEEDS") or 5))
IN_TURN = "algorithm => 'in_turn'"
STATUS = "substring(pg_read_file('/proc/self/status') FROM '{}:\\s*(\\d+)')::float8 / 1024"

# A billet's furnace, and its charge and discharge in seconds from the start of the plan.
Slot = tuple[str, float, float]


class Refused(Exception):
    """An error from the server."""


@dataclass(frozen=True)
class Server:
    """Without a host, it is the one that psql connects to."""
    host: Optional[str] = None

    def sql(self, script: str) -> str:
        host = ["-h", self.host] if self.host else []
        done = subprocess.run(["psql", "-XqAt", "-v", "ON_ERROR_STOP=1", "-v", "VERBOSITY=verbose",
                               *host], input=script, text=True, capture_output=True)
        if done.returncode:
            raise Refused(done.stderr)
        return done.stdout.strip()


HERE = Server()


@dataclass
class Call:
    slots: list[Slot]
    fuel_m3: float
    seconds: float
    added_mb: float
    peak_mb: float


def literal(value: object) -> str:
    return "'" + json.dumps(value).replace("'", "''") + "'"


def loading(data: dict[str, Any]) -> str:
    """A script that loads a plan file's contents, and sets psql's variable plan_id."""
    return f"\\i '{BENCH}/load.sql'\nSELECT pg_temp.load({literal(data)}) AS plan_id \\gset\n"


@dataclass
class Plan:
    """A plan on one server."""
    name: str
    plan_id: int
    billets: int
    as_of: Optional[str] = None
    objective: str = "fuel"
    server: Server = HERE

    def arguments(self, *more: str) -> str:
        as_of = self.as_of and f"as_of => '{self.as_of}'"
        chosen = any(argument.startswith("objective") for argument in more)
        objective = None if chosen else f"objective => '{self.objective}'"
        return ", ".join(filter(None, [str(self.plan_id), objective, as_of, *more]))

    def schedule(self, *arguments: str) -> Call:
        """Times reheat_schedule, loading included, once the backend has read its catalogs."""
        before, row, peak = self.server.sql(f"""
            LOAD 'reheat';
            SELECT FROM reheat_check({self.plan_id}) WHERE {self.billets} < 1000 \\g /dev/null
            SELECT starts_at FROM reheat_plan WHERE plan_id = {self.plan_id} \\gset
            SELECT {STATUS.format('VmRSS')};
            SELECT json_build_array(
                json_agg(json_build_array(furnace_id, extract(epoch FROM charge_at - :'starts_at'),
                                          extract(epoch FROM discharge_at - :'starts_at'))),
                min(total_fuel_m3),
                extract(epoch FROM min(clock_timestamp()) - statement_timestamp()))
            FROM reheat_schedule({self.arguments(*arguments)});
            SELECT {STATUS.format('VmHWM')};""").splitlines()
        slots, fuel, seconds = json.loads(row)
        return Call([tuple(slot) for slot in slots], fuel, seconds, float(peak) - float(before),
                    float(peak))

    def schedule_if_found(self, *arguments: str) -> Optional[Call]:
        try:
            return self.schedule(*arguments)
        except Refused as error:
            if "RH002" in str(error):
                return None
            raise

    def summary(self, *arguments: str) -> dict[str, Any]:
        return json.loads(self.server.sql(
            f"SELECT to_json(s) FROM reheat_summary({self.arguments(*arguments)}) s"))

    def judge(self, slots: list[Slot]) -> tuple[float, list[str]]:
        """The objective's value and the broken rules, from the checker and the prices alone."""
        value, broken = json.loads(self.server.sql(
            f"\\set plan_id {self.plan_id}\n\\set as_of '{self.as_of or '-infinity'}'\n"
            f"SELECT {literal(slots)} AS slots \\gset\n\\i '{BENCH}/judge.sql'"))
        return value[self.objective], broken

    def value(self, call: Call) -> float:
        value, broken = self.judge(call.slots)
        if broken:
            raise ValueError(f"the schedule of {self.name} breaks rules: {broken[:3]}")
        return value


@dataclass
class PlanFile:
    name: str
    best: float
    best_in_turn: Optional[float]

    @cached_property
    def data(self) -> dict[str, Any]:
        return json.loads((FOLDER / f"{self.name}.json").read_text())

    @property
    def billets(self) -> int:
        return len(self.data["billets"])

    @property
    def is_mill(self) -> bool:
        return "steel_price_per_t" in self.data["line"]

    def load(self, server: Server = HERE, billet: Optional[dict[str, Any]] = None) -> Plan:
        """Each load gets a line of its own. `billet` replaces columns of every billet."""
        line_id = f"{self.name} {server.sql('SELECT count(*) FROM reheat_line')}"
        data = self.data | {"line": self.data["line"] | {"line_id": line_id},
                            "billets": [row | (billet or {}) for row in self.data["billets"]]}
        plan_id = server.sql(loading(data) + "VACUUM ANALYZE reheat_billet;\n\\echo :plan_id")
        return Plan(self.name, int(plan_id), self.billets, data.get("as_of"),
                    "total_cost" if self.is_mill else "fuel", server)


def path_of(file: PlanFile, in_turn: bool) -> Path:
    return FOLDER / "best" / f"{file.name}{'.in_turn' * in_turn}.txt"


def read_schedule(path: Path) -> list[Slot]:
    furnaces, steps, stays = (line.split() for line in path.read_text().splitlines())
    return [(furnace, discharge - float(stay), discharge) for furnace, discharge, stay
            in zip(furnaces, accumulate(map(float, steps)), stays, strict=True)]


def all_files() -> dict[str, PlanFile]:
    files = {}
    for line in BEST_KNOWN.read_text().splitlines()[1:]:
        file, best, *in_turn = line.split()
        name = Path(file).stem
        files[name] = PlanFile(name, float(best), float(in_turn[0]) if in_turn else None)
    return files


def files(patterns: str = "*", least: int = 1, most: int = 20000,
          mills: Optional[bool] = None) -> list[PlanFile]:
    """Those that PLANS allows too, from the smallest to the largest."""
    def named(name: str, among: str) -> bool:
        return any(fnmatch(name, pattern) for pattern in among.split())

    return sorted((file for file in all_files().values()
                   if named(file.name, patterns) and named(file.name, os.getenv("PLANS") or "*")
                   and least <= file.billets <= most and mills in (None, file.is_mill)),
                  key=lambda file: (file.billets, file.name))


def sample(billets: int, cold_fraction: float, pace_ratio: float, seed: int) -> Plan:
    plan_id = HERE.sql(
        f"SELECT reheat_sample_plan({billets}, {cold_fraction}, {pace_ratio}, {seed})")
    return Plan(f"{billets}, {cold_fraction:.0%} cold, pace {pace_ratio}", int(plan_id), billets)


def gap(value: float, reference: float) -> float:
    return 100 * (value / reference - 1)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["--:"] * (len(cells) - 1))
