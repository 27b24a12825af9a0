"""The factors of radial functions, on balls. Each gives NaN where it may not be analytic."""

from flint import acb, arb

_NAN = acb(arb("nan"))


def _within(size: arb) -> acb:
    return acb(arb(0, size.abs_upper()), arb(0, size.abs_upper())) if size.is_finite() else _NAN


def _is_wide(w: acb) -> bool:
    return not w.rad() * 2**20 < w.abs_lower().min(arb(1))


def _bessel_k(order: int, w: acb) -> acb:
    """On a wide ball Arb's series are slow and loose, so a bound from DLMF 10.32.8 stands in."""
    least = w.abs_lower()
    away = arb(1) if w.real > 0 else w.imag.abs_lower() / w.abs_upper()  # |1 + t/w| for t >= 0
    if not (away > 0 and least > 0):
        return _NAN
    if not _is_wide(w):
        return w.bessel_k(order)
    size = (arb.pi() / (2 * least)).sqrt() * (-w.real.lower()).exp()
    return _within(size * (1 + 3 / (8 * least) if order else 1 / away.sqrt()))


def _bessel_i(order: int, w: acb) -> acb:
    return _within(w.real.abs_upper().exp()) if _is_wide(w) else w.bessel_i(order)


def factor_at(name: str, distance: acb, kappa: acb) -> acb:
    if name == "1":
        return acb(1)
    if name == "log":
        return distance.log(analytic=True)
    w = kappa * distance
    if name == "exp":
        return (-w).exp()
    order = int(name == "K1")
    if not kappa.real < 0:
        return _bessel_k(order, w)
    # Where Im k < 0, the principal Hankel function continues K from below (DLMF 10.34.2).
    return (-1 if order else 1) * _bessel_k(order, -w) + acb(0, arb.pi()) * _bessel_i(order, -w)


def bound_near_zero(cut: arb, kappa: acb) -> arb:
    """Above the integral from 0 to `cut` of |factor|, or of R |K1|, if cut and |kappa| cut are <= 1.

    By their series, for |w| <= 1: |K0(w)| <= 8 + 2 |log |w||, and |w K1(w)| <= 8.
    """
    size = arb(1) if kappa.is_zero() else abs(kappa)
    return cut * (10 + 2 * abs(cut.log()) + 2 * abs(size.log())) * (1 + 1 / size)
