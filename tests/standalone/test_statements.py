"""The second checker's statements. Expected values are worked out from docs/format/."""

import json
import re
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import verified_poly_standalone as second
from verified_poly_standalone import limits
from verified_poly_standalone.statements.writer import Writer
from verified_poly_standalone.verdicts import judge

SAMPLES = Path(__file__).parents[1] / "samples" / "v1"
DIGEST = re.compile(r"digest.* [0-9a-f]{64}$")
TINY = Fraction(1, 10**400)


def poly(*terms):
    return [[list(exponents), *map(str, parts)] for exponents, *parts in terms]


def const(c):
    return poly(([0], c))


def ball(mid, rad=()):
    return {"mid": mid, "rad": list(rad)}


def certificate(kind, **keys):
    return {"format": "verified-poly", "version": 1, "kind": kind, "variables": ["x"]} | keys


def system(kind, operator, **keys):
    return certificate(kind, unknowns=["u"], operator=[[operator]]) | keys


def exact(c=4, u=0):
    """u' + c u = c u for a constant u."""
    operator = poly(([1], 1), ([0], c))
    return system("exact", operator, symbols=[], source=[const(c * u)], solution=[const(u)])


def enclosure(c=1, low=1, high=2, f=1, f_rad=0, u=1, u_rad=1):
    """c u = f, with a symbol that does not occur."""

    def at(value):
        return poly(([0, 0], value))

    witness = {"method": "majorant", "rows": [0], "inverse": [[at(1)]], "scalar": at(c)}
    witness |= {"pivot": [0], "potential": [at(1)], "majorant": [at("1/2")]}
    keys = {"symbols": ["k"], "intervals": [[str(low), str(high)]], "subdivision": [0]}
    keys |= {"source": [ball(at(f), at(f_rad))], "solution": [ball(at(u), at(u_rad))]}
    return system("enclosure", at(c), witness=witness, **keys)


def approximate(c=1, f=0, v=1, v_rad=0, high=1, residual=3, distance=5):
    """c u' = f, answered by a constant. The exact solution is f x / c."""
    keys = {"symbols": [], "intervals": [], "subdivision": [0], "residual_bound": str(residual)}
    keys |= {"source": [ball(const(f))], "answer": [ball(const(v), const(v_rad))]}
    keys["box"] = None if high is None else [["0", str(high)]]
    base = [poly(([1], Fraction(f) / c))]
    keys["distance"] = distance and {"bound": str(distance), "base": base, "correction": None}
    return system("approximate", poly(([1], c)), **keys)


def kernel(c=1, member=1, order=2, degree=20):
    """The powers of x below `order` span the kernel of that derivative."""
    basis = [[poly(([k], member))] for k in range(order)]
    return system(
        "kernel", poly(([order], c)), degree=degree, basis=basis, multipliers=[[const(1)]]
    )


def no_solution(c=1, f=1):
    keys = {"operator": [[poly(([1], c))], [[]]], "source": [[], const(f)]}
    return system("no-solution", [], multiplier=[[], const(1)]) | keys


def bound(c=1, rad=0, low=0, high=1, lower=-3, upper=3, p=None):
    keys = {"box": [[str(low), str(high)]], "lower": str(lower), "upper": str(upper)}
    p = ball(poly(([1], c)) if p is None else p, const(rad))
    return certificate("bound", polynomial=p, subdivision=[0], **keys)


def dirichlet(h=1, g=3, r=1):
    """u = g + h (x^2 - r)."""
    keys = {"source": const(2 * h), "boundary": const(g), "quadric": poly(([2], 1), ([0], -r))}
    return certificate(
        "dirichlet", solution=poly(([2], h), ([0], g - h * r)), cofactor=const(h), **keys
    )


def stated(data):
    proved, message = second.check(data)
    assert proved, message
    assert message.startswith(data["kind"] + ": ") and "(variables " in message
    assert message.isascii() and "\n" not in message
    return message


def sample(name):
    return json.loads((SAMPLES / f"{name}.json").read_text())


def test_the_example_of_the_page():
    data = system(
        "exact",
        poly(([0, 0], 4), ([0, 2], 1), ([2, 0], 1), ([1, 1], 0)),
        variables=["x", "y"],
        symbols=[],
        source=[poly(([2, 0], 1))],
        solution=[poly(([2, 0], "2/8"), ([0, 0], "-1/8"))],
    )
    text = stated(data)
    assert "diff(u, x, 2) + diff(u, y, 2) + 4*u = x^2" in text
    assert "u = 1/4*x^2 - 1/8" in text
    assert "variables x, y" in text and "unknowns u" in text and "digest" not in text


PARTS = {
    "exact": ["2*diff(u[1], x, 2) + 2*diff(u[1], y, 2) - diff(p, x) = x*y", "p = -1/4*x^2*y - "],
    "exact-complex": ["I*E[1] - diff(H[2], z) + diff(H[3], y) = x^2*y", "rho = -2*I*x*y"],
    "exact-symbols": [
        "(-diff(u[2], x, y))/(2*nu - 1) = x",
        "/(96*nu - 96)",
        "nu with {2*nu - 1 != 0; 96*nu - 96 != 0}",
    ],
    "exact-typed": ["-1/3*diff(u, x, 2) + diff(u, t) = x^2", "u = x^2*t + 1/3*t^2"],
    "enclosure-symbolic": [
        "real k in [1.9, 2.1]",
        "+ k^2*u = (x^2) +- (0.1*x^2)",
        "largest radius is 432191859/8589934592",
    ],
    "enclosure-majorant": ["k in [3.14159265358979..., 3.14159265358979...#2]"],
    "approximate": [
        "diff(u, x, 2) + diff(u, y, 2) = x",
        "u = 6004799503160661/36028797018963968*x^3",
        "at most 1/18014398509481984",
        "within 1/72057594037927936",
        "x in [0, 1], y in [0, 1]",
    ],
    "approximate-balls": ["each coefficient"],
    "kernel": ["diff(u[1], x) + diff(u[2], y) = 0", "at most 1", "u[1] = x; u[2] = -y; p = 0"],
    "no-solution": ["no polynomials", "-diff(u[2], z) + diff(u[3], y) = x"],
    "bound": ["-149/384 <= x^3 - x*y <= 1", "x in [0, 1], y in [0, 1]"],
    "dirichlet": [
        "u = 1/14*x^3 + 4/5*x^2 + 2/7*x*y^2 - 1/14*x - 4/5*y^2 + 1/5",
        "diff(u, x, 2) + diff(u, y, 2) = x",
        "u = x^2 wherever x^2 + 4*y^2 - 1 = 0",
    ],
}


@pytest.mark.parametrize("name", PARTS)
def test_samples_state_their_parts_and_ignore_labels(name):
    text = stated(sample(name))
    assert [part for part in PARTS[name] if part not in text] == []
    assert stated(sample(name) | {"labels": {"equation": {"name": "Other"}}}) == text


def test_a_table_gives_its_count_and_first_statement():
    text = (SAMPLES / "table.jsonl").read_text()
    proved, message = second.check_text(text)
    assert proved and message.startswith("table: all 3 certificates")
    assert message.endswith(stated(json.loads(text.split("\n")[1])))


def test_the_witness_is_left_out():
    assert stated(bound()) == stated(bound() | {"subdivision": [1, 0, 0]})
    assert stated(no_solution()) == stated(no_solution() | {"multiplier": [[], const(7)]})


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction("6.62607015e-34"), "6.62607015e-34"),
        (4 + Fraction("1e-40"), "4." + "0" * 39 + "1"),
        (TINY, "1e-400"),
        (10**30, "1e30"),
        (1200, "1200"),
        (Fraction("0.0013"), "0.0013"),
        (Fraction("123.47"), "123.47"),
        (Fraction(22, 7), "22/7"),
    ],
)
def test_short_numbers_are_exact(value, text):
    assert f"diff(u, x) + {text}*u = 0" in stated(exact(value))
    assert f"diff(u, x) - {text}*u = 0" in stated(exact(-value))
    assert "digest" not in stated(exact(value))


def test_a_long_number_is_shortened_by_itself():
    text = stated(exact(4 + TINY))
    assert re.search(r"diff\(u, x\) \+ 4\.0+\.\.\.\*u = 0", text) and DIGEST.search(text)


def test_complex_coefficients():
    data = exact() | {"operator": [[poly(([2], -1, 1), ([1], 2, -3), ([0], 0, -1))]]}
    assert "(-1 + I)*diff(u, x, 2) + (2 - 3*I)*diff(u, x) - I*u = 0" in stated(data)


CHANGES = [
    (exact, {"c": 4, "u": 1}),
    (enclosure, {"c": 1, "low": 1, "high": 2, "f": 1, "f_rad": 0, "u": 1, "u_rad": 10**30}),
    (approximate, {"c": 1, "f": 1, "v": 1, "v_rad": 1, "high": 1, "residual": 3, "distance": 5}),
    (kernel, {"c": 1, "member": 1}),
    (no_solution, {"c": 1, "f": 1}),
    (bound, {"c": 1, "rad": 1, "low": 0, "high": 1, "lower": -3, "upper": 3}),
    (dirichlet, {"h": 1, "g": 3, "r": 1}),
]


@pytest.mark.parametrize(("build", "values"), CHANGES, ids=[b.__name__ for b, _ in CHANGES])
def test_every_change_of_a_number_changes_the_statement(build, values):
    steps = [Fraction(k, 10**e) for k in (1, 2) for e in (40, 400)]
    changed = [{key: value + step} for key, value in values.items() for step in steps]
    texts = [stated(build(**values | change)) for change in [{}, *changed]]
    assert len(set(texts)) == len(texts)


def test_other_changes_change_the_statement():
    claims = [approximate(), approximate(high=None), approximate(distance=None)]
    claims += [kernel(), kernel(degree=21), kernel(order=13), kernel(order=13, member=2)]
    claims += [exact(), exact() | {"variables": ["t"]}, exact() | {"unknowns": ["v"]}]
    claims += [enclosure(), enclosure(u_rad=10**30), enclosure() | {"symbols": ["a"]}]
    assert len({stated(claim) for claim in claims}) == len(claims)
    assert "largest radius is 1e30" in stated(enclosure(u_rad=10**30))


def test_the_digest_tells_which_bound_was_rounded():
    v = Fraction(1, 3) + TINY
    down, up = printed_bounds(v)
    one, other = bound(p=const(v), lower=v, upper=up), bound(p=const(v), lower=down, upper=v)
    assert stated(one) != stated(other)


def test_a_denominator_over_zero_is_part_of_the_claim():
    zero = {"numerator": [], "denominator": poly(([0, 1], 1))}
    data = system("exact", poly(([1, 0], 1)), symbols=["k"], source=[[]], solution=[zero])
    assert "u = (0)/(k)" in stated(data)


def printed_bounds(value):
    text = stated(bound(p=const(value), lower=value, upper=value))
    assert DIGEST.search(text)
    return map(Fraction, re.match(r"bound: (\S+) <= \S+ <= (\S+) ", text).groups())


@pytest.mark.parametrize("scale", [1, 1000, Fraction(1, 1000), 10**9, 10**90, TINY], ids=range(6))
@pytest.mark.parametrize("long", [1 + TINY, 1 - TINY, Fraction(2, 3) + TINY], ids=range(3))
def test_rounding_only_weakens(long, scale):
    value = long * scale
    for v in value, -value:
        lower, upper = printed_bounds(v)
        assert lower < v < upper and upper - lower < value / 10**9
    text = stated(approximate(v=0, residual=value, distance=value))
    for words in "at most", "within":
        assert value < Fraction(re.search(words + r" ([-0-9.e]+)", text)[1]) < 2 * value


def test_long_ends_of_a_box_are_marked():
    text = stated(bound(low=Fraction(1, 3) + TINY, high=Fraction(1, 3) + 2 * TINY))
    assert re.search(r"x in \[0\.3+\.\.\., 0\.3+\.\.\.#2\]", text) and DIGEST.search(text)


def test_only_long_polynomials_and_lists_are_replaced():
    def ones(n, last=1):
        return poly(*(([k], 1) for k in range(n - 1)), ([n - 1], last))

    assert "x^11 + x^10" in stated(bound(p=ones(12), upper=20))
    one, other = (stated(bound(p=ones(13, last), upper=20)) for last in (1, 2))
    assert "13 terms" in one and DIGEST.search(one) and one != other
    assert "u = x^11" in stated(kernel(order=12))
    assert "13 members" in stated(kernel(order=13)) and DIGEST.search(stated(kernel(order=13)))
    text = stated(exact() | {"operator": [[ones(300)]]})
    assert all(f"diff(u, x, {k})" in text for k in range(2, 300))


def test_the_solution_of_a_dirichlet_problem_is_not_named_after_a_variable():
    assert "diff(u_, u, 2) = 2" in stated(dirichlet() | {"variables": ["u"]})


def test_huge_numbers_under_the_lowest_digit_limit():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        text = stated(bound(lower="-1/1" + "0" * 50_000, upper="7" * 50_000))
    finally:
        sys.set_int_max_str_digits(before)
    assert re.match(r"bound: -1e-50000 <= x <= 7\.7+8e49999 ", text) and len(text) < 300


@pytest.mark.parametrize(
    "path",
    [SAMPLES / "enclosure-symbolic.json", *sorted(SAMPLES.parent.glob("v2/*.json"))],
    ids=lambda p: p.stem,
)
def test_a_statement_cannot_change_a_verdict(monkeypatch, path):
    def fail(*_):
        raise MemoryError

    data = json.loads(path.read_text())
    assert judge(data, state=False)[0]
    monkeypatch.setattr(limits, "MAX_WORK", limits.WORK.get())
    stated(data)
    monkeypatch.setattr(Writer, "number", fail)
    proved, message = second.check(data)
    assert proved and message.startswith(data["kind"]) and "could not be written" in message
