"""Vertices as people type and save them."""

import pytest

import verified_poly as vp

CORNERS = vp.Polygon([(0, 0), ("5/2", 0), ("5/2", 1), ("-1/2", 1)])
FILES = {
    "plain": "0,0\n2.5,0\n2.5,1\n-0.5,1\n",
    "header, closed, CRLF": "x,y\r\n0,0\r\n2.5,0\r\n2.5,1\r\n-0.5,1\r\n0,0\r\n",
    "swapped columns": "Y, X\n0,0\n0,2.5\n1,2.5\n1,-0.5",
    "an index and a label": ",name,x,y\n0,a,0,0\n1,b,2.5,0\n2,c,2.5,1\n3,d,-0.5,1\n",
    "units": '"x (m)","y (m)"\n"0","0"\n"2.5","0"\n"2.5","1"\n"-0.5","1"\n,\n',
    "other names": "east,north\n0,0\n2.5,0\n2.5,1\n-0.5,1\n",
    "decimal commas": "sep=;\nx;y;\n0;0;\n2,5;0;\n2,5;1;\n-0,5;1;\n",
    "tabs": "0\t0\n2,5\t0\n2.5\t1\n-1/2\t1\n\n",
    "NumPy": "# x y\n0.000e+00 0.0\n2.5e+00 0\n2.5 1\n-5.0e-01  1\n",
    "JSON": "[[0, 0],\n [2.5, 0], [2.5, 1], [-0.5, 1]]",
    "MATLAB": "[0 0; 2.5 0; 2.5 1; -0.5 1]",
    "pairs": "(0, 0)\n(2.5, 0)\n(2.5, 1)\n(-0.5, 1)",
    "well-known text": "POLYGON ((0 0, 2.5 0, 2.5 1, -0.5 1, 0 0))",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("name", FILES)
def test_files(name, encoding, folder):
    (folder / "v.csv").write_bytes(FILES[name].encode(encoding))
    assert vp.Polygon("v.csv") == vp.Polygon(folder / "v.csv") == CORNERS


@pytest.mark.parametrize(
    "text", ["(0,0) (5/2,0) (5/2,1) (-1/2,1)", "0,0; 2.5,0; 2.5,1; -.5,1", "0,0 2.5,0 2.5,1 -.5,1"]
)
def test_text(text):
    assert vp.Polygon(text) == CORNERS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no vertices"),
        ("x,y\n", "no vertices"),
        ("0,0\n1,0\n1\n", "line 3 in 'v.csv' has 1 coordinates"),
        ("x,y\n0,0\n1,oops\n0,1", "line 3 in 'v.csv': unknown name"),
        ("x,y\n0,0\n1,0,5\n0,1", "line 3 in 'v.csv' has 3 cells"),
        ("1,0,0\n2,1,0\n3,0,1", "a header such as x,y"),
        ("y,foo\n0,0\n1,0\n0,1", "2 coordinates"),
        ("(0,0) (1,0) 5 (0,1)", "outside the points"),
        ("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))", "holes"),
    ],
)
def test_clear_errors(text, words, folder):
    (folder / "v.csv").write_text(text)
    with pytest.raises(vp.InputError, match=words):
        vp.Polygon("v.csv")


@pytest.mark.parametrize(
    ("row", "words"), [("#DIV/0!,0", "line 3.*spreadsheet's error"), ("2,50%", "line 3")]
)
def test_no_cell_is_taken_for_a_comment(row, words, tmp_path):
    (tmp_path / "p.csv").write_text(f"x,y\n0,0\n{row}\n2,100\n0,1\n")
    with pytest.raises(vp.InputError, match=words):
        vp.Polygon(tmp_path / "p.csv")


def test_a_third_coordinate_is_left_out_only_if_it_is_zero():
    flat = vp.potential("laplace", 1, CORNERS, at="x,y,z\n0,1,0.0")
    assert flat[0].overlaps(vp.potential("laplace", 1, CORNERS, at=(0, 1)))
    with pytest.raises(vp.InputError, match="line 2 has a nonzero z"):
        vp.potential("laplace", 1, CORNERS, at="x,y,z\n0,1,0.5")
