import numpy as np
import pytest
from matplotlib.quiver import Quiver

import verified_poly as vp


def panels(figure):
    return {axes.get_title(): axes for axes in figure.axes if axes.get_title()}


def test_arrows_follow_the_field_and_zero_panels_are_left_out(tmp_path):
    flow = vp.manufacture(vp.Stokes(), {"u": ["-y", "x"], "p": 0})
    figure = flow.plot(tmp_path / "a.png")
    assert list(panels(figure)) == ["u[1]", "u[2]", "u"]
    assert "zero here: p" in " ".join(figure.texts[0].get_text().split())
    (arrows,) = (c for c in panels(figure)["u"].collections if isinstance(c, Quiver))
    assert np.allclose([arrows.U, arrows.V], np.array([-arrows.Y, arrows.X]) / 2**0.5)


def test_one_field_is_chosen(tmp_path):
    flow = vp.solve(vp.Stokes(), ["x*y", "x"])
    assert list(panels(flow.plot(tmp_path / "a.png", field="p"))) == ["p"]
    assert list(panels(flow.plot(tmp_path / "a.png", field="u[2]"))) == ["u[2]"]
    with pytest.raises(vp.InputError, match="choose one of"):
        flow.plot(tmp_path / "a.png", field="q")
