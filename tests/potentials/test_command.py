import csv
import json
from fractions import Fraction as F

from verified_poly.cli import main

PROBLEM = ["potential", "laplace", "x^3*y + 1", "--polygon", "(0,0) (1,0) (0,1)"]
TRUE = F("0.102556299543257012327322864726")


def rows_of(text):
    return list(csv.DictReader(line for line in text.splitlines() if line[0] != "#"))


def test_the_printed_ball_holds_the_value_and_the_kernel_is_shown(capsys):
    assert main([*PROBLEM, "--at", "(1/4,1/5)"]) == 0
    out = capsys.readouterr().out
    (row,) = rows_of(out)
    assert abs(F(row["V"]) - TRUE) <= F(row["V.radius"]) < TRUE / 2**53
    assert "G = -log(r)/(2*pi)" in out and (row["x"], row["y"]) == ("1/4", "1/5")


def test_a_column_is_compared(tmp_path, capsys):
    targets, output = tmp_path / "t.csv", tmp_path / "v.json"
    targets.write_text("mine,y,x\n0.1025563,0.2,0.25\n0.1026,0.2,0.25\n-5,0.2,0.25\n")
    assert main([*PROBLEM, "--at", str(targets), "--compare", "mine", "-o", str(output)]) == 0
    rows = json.loads(output.read_text())["values"]
    assert [row["digits"] for row in rows] == [8, 3, 0]
    assert 1 <= F(rows[1]["error"]) / (F("0.1026") - TRUE) < 1.1
    assert "at least 0 correct digits; the fewest are at target 3" in capsys.readouterr().out
    assert main([*PROBLEM, "--at", str(targets), "--compare", "other"]) == 2
    assert main([*PROBLEM, "--at", str(targets)[:-1], "--compare", "mine"]) == 2
    assert main([*PROBLEM, "--at", str(targets), "-o", str(targets)]) == 2


def test_a_complex_value_has_two_columns(capsys):
    cell = "(0,0,0) (1,0,0) (0,1,0) (0,0,1)"
    problem = ["potential", "helmholtz", "x^3*y^2*z", "-p", "k=0.1", "--simplex", cell]
    assert main([*problem, "--at", "(1/5,1/4,1/8)"]) == 0
    (row,) = rows_of(capsys.readouterr().out)
    assert abs(float(row["V.real"]) - 9.69229856817555e-6) < 1e-20
    assert abs(float(row["V.imag"]) - 2.63107588908433e-7) < 1e-21


def test_every_target_has_the_cells_dimension(capsys):
    assert main([*PROBLEM, "--at", "(0,0)", "--at", "(0,0,1)"]) == 2
    assert "a target has 3 coordinates" in capsys.readouterr().err
