"""Seeded synthetic drafts: linear and logical conditions on what clears, and further aims."""

import random

AREAS = ("North", "South", "City", "Country")


class Drafter:
    def __init__(self, seed):
        self.rng, self.names = random.Random(seed), 0

    def pick(self, *options):
        return self.rng.choice(options)()

    def amount(self):
        return self.rng.choice(
            ["0", "0.001", "0.002", "0.003", "0.005", "0.008", "0.0025", "MW_TOL"]
        )

    def loop(self, kind, body, row, *, chosen=True):
        """A loop over pairs. `row` is the path to a pair, where there is one."""
        self.names += 1
        name = f"p{self.names}"
        source = self.rng.choice(["offers", f"{row}siblings"] if row is not None else ["offers"])
        tests = [
            f"{name}.flexible",
            f"{name}.duration = 1",
            f'{name}.owner.area = "{self.rng.choice(AREAS)}"',
            f"{name}.price > {self.rng.randint(1, 12) * 10_000}",
            f"{name}.cleared > {self.amount()}",
            "TRUE",
        ]
        if row is not None:
            tests.append(f"({name}.price, {name}.unit) < ({row}price, {row}unit)")
        where = f" WHERE {self.rng.choice(tests)}" if chosen else ""
        return f"{kind}[{body(name + '.')} FOR {name} IN {source}{where}]"

    def number(self, row, depth, loops):
        """MW. `loops` says how many more may lie inside one another."""

        def inner(on=row, left=loops):
            return self.number(on, depth - 1, left)

        def over_rows(kind):
            return self.loop(kind, lambda on: inner(on, loops - 1), row)

        options = [self.amount] if row is not None or not loops else []
        if row is not None:
            options += [lambda: f"{row}cleared"] * 4
            options += [lambda: f"{row}quantity", lambda: f"{row}owner.unit_cleared_mw"]
        if loops and (depth > 0 or row is None):
            options += [lambda: over_rows("SUM")] * 3
            options.append(lambda: f"DEFAULT[{over_rows(self.rng.choice(['MAX', 'MIN']))}, 0]")
        if depth > 0:
            options += [
                lambda: f"({inner()} {self.rng.choice('+−')} {inner()})",
                lambda: f"{self.rng.choice(['2', '40%', '(−1)', '0.7'])} × {inner()}",
                lambda: f"{self.rng.choice(['MAX', 'MIN'])}[{inner()}, {inner()}]",
                lambda: f"ABS[{inner()} − {inner()}]",
                lambda: (
                    f"(IF {self.condition(row, depth - 1, loops)} THEN {inner()} ELSE {inner()})"
                ),
                lambda: f"(IF {self.condition(row, depth - 1, loops)} THEN 2 ELSE 0.5) × {inner()}",
                lambda: f"CASES[{self.condition(row, 0, loops)}: {inner()}; OTHERWISE: {inner()}]",
            ]
        return self.pick(*options)

    def condition(self, row, depth, loops):
        def inner(on=row, left=loops):
            return self.condition(on, depth - 1, left)

        def sign():
            return self.rng.choice(["<", "≤", "≤", ">", "≥", "≥", "=", "≠"])

        def compared():
            right = self.pick(self.amount, lambda: self.number(row, depth - 1, loops))
            return f"{self.number(row, depth, loops)} {sign()} {right}"

        def over_rows(kind):
            return self.loop(kind, lambda on: inner(on, loops - 1), row)

        def share():
            above, below = (self.number(row, depth - 1, loops) for _ in range(2))
            whole = f"({below} − MW_TOL × {self.rng.choice('026')})"
            ratio = f"(IF {whole} = 0 THEN 0 ELSE ({above} + 0 × MW_TOL) / {whole})"
            ratio = self.rng.choice(["{}", "{}", "1 − {}", "{} × (−2)", "{} / 2 + 1"]).format(ratio)
            return f"{ratio} {sign()} {self.rng.choice(['0', '40%', '0.5', '1', '2'])}"

        def of_winners():
            rows = "results" if row is None else self.rng.choice(["results", f"{row}owner.awards"])
            winners = f"FOR r IN {rows} WHERE r.result_mw > {self.amount()}]"
            return self.pick(
                lambda: f"COUNT[TRUE {winners} {sign()} {self.rng.randint(0, 3)}",
                lambda: f"DEFAULT[MIN[r.result_mw {winners}, 0] {sign()} {self.amount()}",
                lambda: f"MAX[r.result_mw {winners} = {self.rng.choice(['NONE', '0.002'])}",
                lambda: f"SUM[2 × r.result_mw {winners} {sign()} {self.amount()}",
            )

        options = [compared] * 3
        if depth > 0:
            options += [
                lambda: f"({inner()} {self.rng.choice(['AND', 'OR', 'OR'])} {inner()})",
                lambda: f"NOT ({inner()})",
                lambda: f"(({inner()}) = ({inner()}))",
                lambda: f"(IF {inner()} THEN {inner()} ELSE {inner()})",
            ]
        if depth > 0 and loops:
            options += [
                share,
                of_winners,
                lambda: over_rows(self.rng.choice(["ALL", "ANY"])),
                lambda: f"{over_rows('COUNT')} {sign()} {self.rng.randint(0, 3)}",
            ]
        return self.pick(*options)

    def overlay(self):
        rules = []
        for number in range(self.rng.randint(1, 2)):
            row = self.rng.choice([None, ""])
            rule = {
                "paragraph": f"F.8.4.{number + 10}",
                "title": "A synthetic draft",
                "for_each": "auction" if row is None else "offers",
                "limits_allocation": "true",
            }
            version = {
                "basis": "assumed",
                "summary": "Synthetic.",
                "check": self.condition(row, 2, 2),
            }
            if self.rng.random() < 0.3:
                rule["where"] = self.condition(row, 0, 1)
            if self.rng.random() < 0.2:
                version["excused"] = "NOT satisfiable"
            if self.rng.random() < 0.3:
                sense = self.rng.choice(["maximise", "minimise"])
                rule["aims"] = {self.rng.choice("24"): f"{sense} {self.number(None, 2, 2)}"}
            rules.append(rule | {"versions": [version]})
        return rules
