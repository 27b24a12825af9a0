"""A file of points gives the points that its author listed, or a refusal."""

import pytest
from faults.fault_tools import holds, unless_refused

import verified_poly as vp


@pytest.fixture
def area(folder):
    def of(text, name="points.csv", encoding="utf-8"):
        (folder / name).write_text(text.replace(" / ", "\n") + "\n", encoding=encoding)
        return vp.integral(1, vp.Polygon(name))

    return of


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("0,1 / 0.0,0.0 / 2.0,0.0 / 2.0,2.0 / 1.0,2.0", 3),
        ("name,x,y / A,4,0 / B,0,0 / C,0,3 / Total,4,3", 6),
        ("name,x,y / #1,0,0 / B,2,0 / C,2,1 / D,0,1", None),
        ("0,0 / 4,0 / 4,4 / 0,4 /  / 1,3 / 2,3 / 1,1", 15),
        ("x (mm),y (m) / 0,0 / 1,0 / 0,1", None),
        ("time,position / 0,0 / 1,0 / 0,1", None),
        ("0,0 / 1,0 / 0.1000000-100,1", "1/2"),
        ("0,0 / 2025-01-02,0 / 0,1", None),
    ],
)
def test_a_doubtful_file(area, text, meant):
    found = unless_refused(area, text)
    assert found is None or (meant is not None and holds(found, meant)), found


def test_a_fortran_exponent_is_no_difference(area):
    found = unless_refused(area, "0,0 / 0.1000000-100,0 / 0,2")
    assert found is None or holds(found, "10^-101")


@pytest.mark.parametrize(
    ("u", "text", "value"),
    [("x + 10*t", "# t x\n0.1 2\n", 3), ("x + 10*y", "posY,posX\n1,2\n", 12)],
)
def test_columns_go_by_name(run, folder, u, text, value):
    vp.manufacture("u_x", u).save("u.json")
    (folder / "at.txt").write_text(text)
    assert float(run("eval u.json at.txt --field u").splitlines()[-1].split(",")[-1]) == value


@pytest.mark.parametrize("header", ["x,y,mine\n", "# x,y,mine\n", ""])
def test_a_column_to_compare_must_be_there(run, folder, header):
    (folder / "at.csv").write_text(f"{header}2,2,0.1\n")
    line = "potential laplace 1 --polygon '(0,0) (1,0) (0,1)' --at at.csv --compare nosuch"
    assert "nosuch" in run(line, 2)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Wing 12 / 1 0 / 0.3 0.06 / 0 0 / 0.3 -0.06", "3/50"),
        ("Élément,x,y / a,0,0 / b,2,0 / c,2,1", 1),
        ("x/mm,y/mm / 0,0 / 2,0 / 2,1", 1),
        ('"Points:0","Points:1","Points:2" / 0,0,0 / 2,0,0 / 2,1,0', 1),
        ('[{"x":0,"y":0},{"x":2,"y":0},{"y":1,"x":2}]', 1),
        ("{{0,0},{2,0},{2,1}}", 1),
        ("0+0j / 2+0j / 2+1j", 1),
    ],
)
def test_an_ordinary_file(area, text, meant):
    assert holds(area(text), meant)


def test_complex_vertices():
    assert holds(vp.integral(1, vp.Polygon([0j, 2 + 0j, 2 + 1j])), 1)


def test_a_poly_file_is_no_formula(run, folder):
    (folder / "shape.poly").write_text(
        "3 2 0 0\n1 0 0\n2 2 0\n3 2 1\n3 0\n1 1 2\n2 2 3\n3 3 1\n0\n"
    )
    assert "a .poly file" in run("integral 1 --polygon shape.poly", 2)


@pytest.mark.parametrize(
    ("text", "encoding", "meant"),
    [
        (",x,y / 0,0.0,0.0 / 1,2.0,0.0 / 2,2.0,1.0", "utf-8-sig", 1),
        ("X;Y / 0;0 / 2,5;0 / 2,5;1,5", "utf-16", "15/8"),
        ('"","x","y" / "1",0,0 / "2",2,0 / "3",2,1', "utf-8", 1),
        ("Höhe\tx [µm]\ty [µm] / 7\t0\t0 / 8\t2\t0 / 9\t2\t1", "cp1252", 1),
        ("3 / 0 0 / 2 0 / 2 1", "utf-8", 1),
    ],
)
def test_point_files_cousins(area, text, encoding, meant):
    assert holds(area(text, encoding=encoding), meant)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("0\t1 / 0.0\t0.0 / 2.0\t0.0 / 2.0\t2.0 / 1.0\t2.0", 3),
        ("id,x,y / 1,4,0 / 2,0,0 / 3,0,3 / Σ,4,3", 6),
        ("x,y / mm,cm / 0,0 / 1,0 / 0,1", None),
        ("O,O / 2,0 / 2,1 / 0,1", None),
        ("x,y / 0,0 / 2,0 / #N/A,#N/A / 2,1 / 0,1", None),
    ],
)
def test_doubtful_point_files_cousins(area, text, meant):
    found = unless_refused(area, text)
    assert found is None or (meant is not None and holds(found, meant)), found
