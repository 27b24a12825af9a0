"""ElementaryPDESolutions.jl's answers under audit, as a program in doubles would give them."""

import pytest
from independent import each, flat, reference_cases

import verified_poly as vp


def double(c):
    return complex(c) if isinstance(c, vp.ComplexRational) else int(c.p) / int(c.q)


def doubles(fields, factor):
    def rounded(p):
        return {key: double(c) * factor for key, c in p.terms().items()}

    return {name: each(rounded, field) for name, field in fields.items()}


def added(a, b):
    return [p + q for p, q in zip(a, b, strict=True)] if isinstance(a, list) else a + b


@pytest.mark.parametrize("case", reference_cases())
def test_reference_answers(case):
    equation, dim = getattr(vp, case["equation"])(**case["parameters"]), case["dim"]
    fields = {
        name: each(lambda text: vp.Polynomial(text, dim), field)
        for name, field in case["fields"].items()
    }

    def audit(fields, factor=1):
        return vp.audit(equation, case["source"], doubles(fields, factor), dim=dim)

    good = audit(fields)
    largest = max(abs(double(c)) for p in flat(fields) for c in p.terms().values())
    assert good.ok and float(good.error_bound) < 1e-13 * largest
    scaled, flipped = audit(fields, 1.00001), audit(fields, -1)
    assert not scaled.ok and "1.00001 times" in scaled.hints[0]
    assert not flipped.ok and "the sign is flipped" in flipped.hints[0]
    basis = vp.kernel(equation, 3, dim=dim).basis
    assert bool(basis) != vp.solve(equation, case["source"], dim=dim).unique
    for member in basis[-1:]:
        assert audit({name: added(field, member[name]) for name, field in fields.items()}).ok
