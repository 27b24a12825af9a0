import pytest
from altering import Truth
from independent import flat

import verified_poly as vp


@pytest.mark.parametrize("n", [0, 1, 2, 7])
def test_dimensions(n):
    assert vp.kernel(vp.Laplace(), n, dim=2).dimension == 2 * n + 1
    assert vp.kernel(vp.Laplace(), n, dim=3).dimension == (n + 1) ** 2
    assert vp.kernel("diff(u, t) - lap(u)", n).dimension == n + 1
    assert vp.kernel(vp.Helmholtz(2), n).dimension == 0


@pytest.mark.parametrize(
    ("equation", "options"),
    [
        (vp.Stokes("1/2"), {"dim": 3}),
        (vp.Brinkman(2, 3), {}),
        (vp.Elastostatics(), {}),
        (vp.Maxwell(), {}),
        (vp.AdvectionDiffusion(beta=["1/2", 3]), {}),
        ("curl(u) = 0", {"dim": 3}),
        ("div(u)", {}),
        ("grad(u)", {"dim": 3}),
        ("I*u_t + lap(u)", {}),
        ("u_x + I*v; v_y - (1 + I)*u_xx", {"unknowns": "u, v"}),
    ],
    ids=str,
)
def test_bases_against_plain_linear_algebra(equation, options):
    kernel = vp.kernel(equation, 3, **options)
    assert Truth(kernel.certificate).test() and vp.check(kernel.certificate)
    degrees = [max(p.degree for p in flat(member)) for member in kernel.basis]
    assert degrees == sorted(degrees)
    if "I" not in str(equation):
        assert all(
            c.q == 1 and abs(c) < 2000
            for m in kernel.basis
            for p in flat(m)
            for c in p.terms().values()
        )


def test_refusals():
    with pytest.raises(vp.Undecided, match="exact values for k"):
        vp.kernel(vp.Helmholtz("pi"), 2)
    with pytest.raises(vp.InputError, match="zero source"):
        vp.kernel("lap(u) = x", 2)
    with pytest.raises(vp.InputError, match="degree"):
        vp.kernel(vp.Laplace(), -1)
