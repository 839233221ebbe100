"""Writes a plan as a mixed-integer linear programme, in the LP file format.

Billet i has a charge c_i, a discharge d_i, and x_i_k = 1 if it goes into furnace k. Times are
seconds from the plan's start. The rules are exact up to a horizon. The fuel that cooling costs is
a broken line through the exact figures at WAITS.
"""
from itertools import product

WAITS = [0, 300, 900, 1800, 3600, 7200, 14400]


class Programme:
    def __init__(self):
        self.costs, self.rows, self.limits, self.binaries = {}, [], [], []

    def at_least(self, bound, terms):
        self.rows.append(f"{sum_of(terms)} >= {bound:.12g}")

    def equal(self, value, terms):
        self.rows.append(f"{sum_of(terms)} = {value:.12g}")

    def between(self, low, name, high):
        self.limits.append(f"{low:.12g} <= {name} <= {high:.12g}")

    def binary(self, name):
        self.binaries.append(name)
        return name

    def text(self):
        rows = [f"r{number}: {row}" for number, row in enumerate(self.rows)]
        return "\n".join(["Minimize", "fuel: " + sum_of(self.costs, "\n"), "Subject To", *rows,
                          "Bounds", *self.limits, "Binaries", *self.binaries, "End", ""])


def sum_of(terms, between=" "):
    return between.join(f"{factor:+.12g} {name}" for name, factor in terms.items())


def horizon_of(plan):
    billets = plan["billets"]
    return (max(max(b["arrival"], b["not_before"] or 0) for b in billets)
            + sum(b["mill_gap"] for b in billets) + 2 * max(b["max_residence"] for b in billets))


def add_billets(lp, plan, horizon):
    for i, billet in enumerate(plan["billets"]):
        c, d = f"c_{i}", f"d_{i}"
        lp.between(max(billet["arrival"] + plan["charge_transfer"], 0), c, horizon)
        lp.between(billet["not_before"] or 0, d, billet["due"] or horizon)
        lp.at_least(billet["heating"], {d: 1, c: -1})
        lp.at_least(-billet["max_residence"], {c: 1, d: -1})
        lp.equal(1, {lp.binary(f"x_{i}_{k}"): 1 for k in range(len(plan["furnaces"]))})
        for k, furnace in enumerate(plan["furnaces"]):
            if billet["allowed"] and furnace["id"] not in billet["allowed"]:
                lp.equal(0, {f"x_{i}_{k}": 1})
        if i > 0:
            gap = plan["billets"][i - 1]["mill_gap"]
            lp.at_least(gap, {d: 1, f"d_{i - 1}": -1})
            lp.at_least(-gap - plan["max_mill_idle"], {f"d_{i - 1}": 1, d: -1})


def add_charge_gaps(lp, plan, horizon):
    """free_i_k is when furnace k can next be charged, once the billets up to i are placed."""
    for i, (k, furnace) in product(range(len(plan["billets"])), enumerate(plan["furnaces"])):
        gap = plan["charge_transfer"] + furnace["min_charge_gap"]
        big, x, free = horizon + gap, f"x_{i}_{k}", f"free_{i}_{k}"
        lp.at_least(gap - big, {free: 1, f"c_{i}": -1, x: -big})
        if i > 0:
            lp.at_least(0, {free: 1, f"free_{i - 1}_{k}": -1, x: -gap})
            lp.at_least(-big, {f"c_{i}": 1, f"free_{i - 1}_{k}": -1, x: -big})


def add_room(lp, plan, k, name, sizes, room, waits):
    """Where billets i to j overfill furnace k and j is in it, j waits until i has left."""
    billets = plan["billets"]
    for j in range(len(billets)):
        total = f"{name}_{j + 1}_{k}"
        lp.equal(0, {total: 1, f"{name}_{j}_{k}": -1, f"x_{j}_{k}": -sizes[j]})
        most, rolled = sizes[j], 0
        for i in reversed(range(j)):
            most, rolled = most + sizes[i], rolled + billets[i]["mill_gap"]
            if most > room:
                spare = most - room
                waits.add((i, j))
                lp.at_least(-room - spare, {total: -1, f"{name}_{i}_{k}": 1,
                                            f"left_{i}_{j}": spare, f"x_{j}_{k}": -spare})
            if rolled >= billets[j]["max_residence"]:
                break


def add_capacities(lp, plan, horizon):
    waits = set()
    for k, furnace in enumerate(plan["furnaces"]):
        add_room(lp, plan, k, "count", [1] * len(plan["billets"]), furnace["capacity"], waits)
        if furnace["hearth_length_mm"]:
            widths = [b["width_mm"] + furnace["billet_gap_mm"] for b in plan["billets"]]
            add_room(lp, plan, k, "length", widths, furnace["hearth_length_mm"], waits)
    for i, j in sorted(waits):
        big = min(horizon, plan["billets"][j]["max_residence"])
        lp.at_least(-big, {f"c_{j}": 1, f"d_{i}": -1, lp.binary(f"left_{i}_{j}"): -big})


def add_spans(lp, plan, horizon):
    last = f"d_{len(plan['billets']) - 1}"
    for k, furnace in enumerate(plan["furnaces"]):
        start, end = f"start_{k}", f"end_{k}"
        lp.costs[end] = furnace["standing_m3_s"] * (1 - furnace["holding_fraction"])
        lp.costs[start] = -lp.costs[end]
        lp.costs[last] = (lp.costs.get(last, 0)
                          + furnace["standing_m3_s"] * furnace["holding_fraction"])
        heating = {}
        for i, billet in enumerate(plan["billets"]):
            x = f"x_{i}_{k}"
            heating[x] = -billet["heating"] / furnace["capacity"]
            lp.at_least(-horizon, {f"c_{i}": 1, start: -1, x: -horizon})
            lp.at_least(-horizon, {end: 1, f"d_{i}": -1, x: -horizon})
        # Not a rule, but it lifts the solver's bound: a span must hold its billets' heating.
        lp.at_least(0, {end: 1, start: -1, **heating})


def add_cooling(lp, i, billet, horizon):
    """The wait fills its stretches in order. After the last, the steel counts as no colder."""
    lengths = [b - a for a, b in zip(WAITS, WAITS[1:])] + [horizon - billet["arrival"]]
    stretches = [f"wait_{i}_{s}" for s in range(len(lengths))]
    lp.equal(billet["arrival"], {f"c_{i}": 1, **{stretch: -1 for stretch in stretches}})
    for s, stretch in enumerate(stretches):
        lp.between(0, stretch, lengths[s])
        if s > 0:
            begun = lp.binary(f"begun_{i}_{s}")
            lp.at_least(0, {begun: lengths[s], stretch: -1})
            lp.at_least(0, {stretches[s - 1]: 1, begun: -lengths[s - 1]})
    lp.costs[f"cooled_{i}"] = 1
    alike = all(own == billet["own_m3"][0] for own in billet["own_m3"])
    for k, own in enumerate(billet["own_m3"][:1] if alike else billet["own_m3"]):
        big = 0 if alike else own[-1] - own[0]
        slopes = {stretches[s]: (own[s] - own[s + 1]) / lengths[s] for s in range(len(own) - 1)}
        lp.at_least(-big, {f"cooled_{i}": 1, f"x_{i}_{k}": -big, **slopes})


def programme_of(plan):
    lp, horizon = Programme(), horizon_of(plan)
    add_billets(lp, plan, horizon)
    add_charge_gaps(lp, plan, horizon)
    add_capacities(lp, plan, horizon)
    add_spans(lp, plan, horizon)
    for i, billet in enumerate(plan["billets"]):
        for k, own in enumerate(billet["own_m3"]):
            lp.costs[f"x_{i}_{k}"] = own[0]
        if billet["own_m3"][0][-1] > billet["own_m3"][0][0]:
            add_cooling(lp, i, billet, horizon)
    if plan["furnaces_are_alike"]:
        lp.equal(1, {"x_0_0": 1})
    return lp
