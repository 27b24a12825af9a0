"""Vertices as people type and save them."""

import math

import pytest

import verified_poly as vp

CORNERS = vp.Polygon([(0, 0), ("5/2", 0), ("5/2", 1), ("-1/2", 1)])
FILES = {
    "plain": "0,0\n2.5,0\n2.5,1\n-0.5,1\n",
    "header, closed, CRLF": "x,y\r\n0,0\r\n2.5,0\r\n2.5,1\r\n-0.5,1\r\n0,0\r\n",
    "swapped columns": "Y, X\n0,0\n0,2.5\n1,2.5\n1,-0.5",
    "an index and a label": ",name,x,y\n0,a,0,0\n1,b,2.5,0\n2,c,2.5,1\n3,d,-0.5,1\n",
    "units": '"x (m)","y (m)"\n"0","0"\n"2.5","0"\n"2.5","1"\n"-0.5","1"\n,\n',
    "units in the names": "y_mm,x_mm\n0,0\n0,2.5\n1,2.5\n1,-0.5",
    "long names": "Point,Y coordinate,X coordinate\n1,0,0\n2,0,2.5\n3,1,2.5\n4,1,-0.5",
    "a title and units": "Plate 3; rev. 2\n\nx,y\n[mm],[mm]\n0,0\n2.5,0\n2.5,1\n-0.5,1\n",
    "a flat z": "X;Y;Z\n0;0;0,0\n2,5;0;0\n2,5;1;0\n-0,5;1;0\n",
    "three decimals": "0,000;0,000\n2,500;0,000\n2,500;1,000\n-0,500;1,000\n",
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
        ("", "no points"),
        ("x,y\n", "no points"),
        ("0,0\n1,0\n1\n", "v.csv: line 3: this has 1 cells"),
        ("x,y\n0,0\n1,oops\n0,1", "v.csv: line 3: 'oops' is not a number"),
        ("x,y\n0,0\n1,0,5\n0,1", "v.csv: line 3: there are more cells"),
        ("1,0,0\n2,1,0\n3,0,1", "a header such as x,y"),
        ("y,foo\n0,0\n1,0\n0,1", "no column is named x"),
        ("(0,0) (1,0) 5 (0,1)", "outside the points"),
        ("POLYGON ((0 0, 9 0, 0 9), (1 1, 2 1, 1 2))", "not valid WKT"),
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
    with pytest.raises(vp.InputError, match="line 2: this has a nonzero z"):
        vp.potential("laplace", 1, CORNERS, at="x,y,z\n0,1,0.5")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('0,0\n"1,500",0\n0,800', r"line 2: .*1,500 is 1\.500 .* or 1500"),
        ("0;0\n1.200;0\n0;800,5", r"line 2: .*1\.200 is 1\.200 .* or 1200"),
        ("0\t0\n1,500\t0\n0\t2.5", "line 2: .*1,500"),
        ("x (mm),y (mm),x (in),y (in)\n0,0,1,0\n1,0,0,1\n0,1,0,0", "column 1 or column 3"),
        ("x,y\nmm,cm\n0,0\n1,0\n0,1", "mixes cm and mm"),
        ("x,y\n0,0\n1,0\n(0.5),1", r"line 4: .*\(0\.5\).* negative in accounts"),
        ("5,5\nx,y\n0,0\n1,0\n0,1", "line 2"),
        ("x,y,z\n0,0,0\n1,0,1\n0,1,0", "line 3: .* nonzero z"),
    ],
)
def test_a_table_that_might_mean_something_else_is_refused(text, words, folder):
    (folder / "v.csv").write_text(text)
    with pytest.raises(vp.InputError, match=words):
        vp.Polygon("v.csv")


def test_typed_floats_are_refused_and_computed_ones_are_decimals():
    with pytest.raises(vp.InputError, match='"1/3", or "0.3333333333333333"'):
        vp.Polygon([(0, 0), (1 / 3, 1 / 7), (2 / 7, 2 / 3)])
    computed = [(0, 0), (1 / 3, 0), (math.cos(1), math.sin(1))]
    assert vp.Polygon(computed) == vp.Polygon([tuple(map(str, at)) for at in computed])


def test_a_file_or_an_inequality_is_a_region_everywhere(folder):
    (folder / "v.csv").write_text("0,0\n2,0\n0,3")
    assert vp.integral(1, "v.csv").lower == 3
    assert vp.enclose("lap(u) = 0", domain="v.csv").domain == vp.Polygon("v.csv")
    assert vp.potential("laplace", 1, "v.csv", at=(0, 0)) > -10
    assert float(vp.integral(1, "x^2 + y^2 <= 1").lower) == pytest.approx(3.14159265359)
    assert vp.dirichlet(4, 0, "x^2 + y^2 <= 9").u == vp.Polynomial("x^2 + y^2 - 9")


@pytest.mark.parametrize(
    "domain", ["(0,0) (1,0) (0,1)", [(0, 0), (1, 1), (0, 1)], [(0, 0), (2, 0), (2, 1), (0, 1)]]
)
def test_vertices_where_a_box_is_read_point_to_polygon(domain):
    with pytest.raises(vp.InputError, match=r"vp\.Polygon"):
        vp.enclose("-lap(u) = 1", domain=domain)
