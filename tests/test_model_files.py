import json
from pathlib import Path

import ezdxf
import jsonschema
import openpyxl
import pytest
from anastruct import SystemElements

import trussopt
from builders import ROOT, bundled, random_truss, strict_json, triangle, with_every_action


def written(name):
    return json.loads(Path(name).read_text())


@pytest.mark.parametrize("options", [(), ("--units", "us"), ("--code", "en", "--bays", 6)])
@pytest.mark.parametrize("kind", ["pratt", "howe", "warren", "pitched", "tower", "grid"])
def test_each_template_designs_as_generated(run, kind, options):
    assert run("new", kind, *options).exit_code == 0
    result = trussopt.design(f"{kind}.json", max_analyses=30)
    assert result.feasible
    assert not result.warnings


@pytest.mark.parametrize(("kind", "sign"), [("pratt", 1), ("howe", -1)])
def test_a_girder_has_the_forces_of_a_beam(run, kind, sign):
    document = strict_json(
        run("new", kind, "--span", 20, "--depth", 2, "--live", 2, "--json").stdout
    )
    del document["combinations"]
    solved = trussopt.analyze(document | {"limits": {}}, dict.fromkeys(document["groups"], 1000))
    forces, groups = solved.forces, solved.members["group"]
    assert forces["L"].abs().max() == pytest.approx(2 * 6 * 20**2 / 8 / 2)
    assert (sign * forces["L"][groups.str.contains("diagonals")] > 0).all()
    assert (forces["Lleft"] + forces["Lright"]).tolist() == pytest.approx(
        forces["L"].tolist(), abs=1e-9
    )


def test_a_grid_carries_its_whole_area(run):
    document = strict_json(run("new", "grid", "--span", 30, "--width", 20, "--json").stdout)
    assert sum(load[2] for load in document["load_cases"]["L"]["nodal"].values()) == pytest.approx(
        -600
    )


def test_new_does_not_overwrite(run, save):
    save("mine", "pratt.json")
    assert (run("new", "pratt").exit_code, Path("pratt.json").read_text()) == (2, "mine")
    assert run("new", "pratt", "--force").exit_code == 0


def test_a_drawing_is_merged_split_and_explained(run):
    drawing = ezdxf.new(units=4)
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (4000, 3000), (8000, 0)], dxfattribs={"layer": "Rafters"})
    space.add_line((0.4, 0), (8000, 0), dxfattribs={"layer": "Tie"})
    space.add_line((4000, 3000), (0, 0), dxfattribs={"layer": "Tie"})
    drawing.blocks.new("post").add_line((0, 0), (0, 1500))
    space.add_blockref("post", (4000, 0), {"layer": "Post", "yscale": 2})
    space.add_circle((0, 0), 50)
    drawing.layers.add("Grid").freeze()
    space.add_line((0, -900), (9000, -900), dxfattribs={"layer": "Grid"})
    drawing.saveas("roof.dxf")
    said = run("import", "roof.dxf").stderr
    for words in (
        "Merged 1",
        "Split 1",
        "1 duplicate",
        "1 CIRCLE",
        '"Grid"',
        '"supports"',
        '"load_cases"',
    ):
        assert words in said
    model = written("roof.json")
    assert sorted(model["nodes"].values()) == [[0, 0], [4000, 0], [4000, 3000], [8000, 0]]
    groups = sorted(member["group"] for member in model["members"].values())
    assert (groups, model["units"]["length"]) == (
        ["Post", "Rafters", "Rafters", "Tie", "Tie"],
        "mm",
    )


def test_a_drawing_with_no_unit_asks_for_it(run):
    drawing = ezdxf.new(units=0)
    drawing.modelspace().add_polyline3d([(0, 0, 0), (1, 0, 2), (0, 3, 1), (0, 0, 0)])
    drawing.saveas("a.dxf")
    assert "--units" in run("import", "a.dxf").stderr
    model = strict_json(run("import", "a.dxf", "--units", "feet", "--json").stdout)
    assert (model["units"]["length"], model["nodes"]["3"]) == ("ft", [1, 0, 2])


def test_an_exported_drawing_has_the_same_bars(run):
    run("design", "25bar", "--out", "out")
    run("export", "25bar", "--design", "out/result.json", "--out", "a.dxf")

    def bars(model):
        points = {name: tuple(point) for name, point in model["nodes"].items()}
        return {
            (frozenset(map(points.get, map(str, bar["nodes"]))), bar["group"])
            for bar in model["members"].values()
        }

    assert bars(strict_json(run("import", "a.dxf", "--json").stdout)) == bars(bundled("25bar"))


def awkward_truss():
    document = with_every_action(random_truss(0))
    document["members"]["=SUM(A1)"] = document["members"].pop("m1") | {"k": 0.8}
    document["members"]["007"] = document["members"].pop("m2")
    document["nodes"] = {
        name: [round(x, 9) for x in point] for name, point in document["nodes"].items()
    }
    return document | {"format": 1, "description": "long words " * 4000, "masses": {"n4": 3}}


@pytest.mark.parametrize("name", ["52bar", "tower", "10bar-frequency", "awkward"])
def test_a_workbook_imports_back_to_the_same_model(run, save, name):
    source = save(awkward_truss()) if name == "awkward" else name
    run("export", source, "--out", "book.xlsx")
    assert run("import", "book.xlsx").exit_code == 0

    def plain(model):
        document = json.loads(
            json.dumps(trussopt.load(model).to_dict()),
            parse_float=lambda x: float(f"{float(x):.14g}"),
        )
        return {key: value for key, value in document.items() if value}

    assert plain("book.json") == plain(source)
    cells = (cell for sheet in openpyxl.load_workbook("book.xlsx") for row in sheet for cell in row)
    assert "f" not in {cell.data_type for cell in cells}


def test_an_exported_model_analyses_to_the_design_from_another_folder(run, save):
    stock = save("name,area\nthin,450\nthick,600\n", "stock.csv")
    run(
        "design",
        save(triangle({"catalog": stock}, limits={"tension": 100, "compression": 100})),
        "--out",
        "out",
    )
    run("export", "model.json", "--design", "out/result.json", "--out", "far/away")
    result = trussopt.analyze("far/away/model-sized.json")
    assert result.groups["section"].tolist() == ["thick", "thick", "thin"]
    assert run("export", "model.json", "--out", "model.json").exit_code == 2


def csv_truss(save, loads="Node;Fx (N);Fy (N)\nC;0;-60 000,0\n"):
    save(
        "Roof, revision B\n\nNODE\tX [cm]\tY [M]\nA\t0\t0\nB\t800\t0\nC\t400\t3\n".encode("utf-16"),
        "nodes.csv",
    )
    save(
        "from,to,group,Area [mm²]\nA,C,r,1000\nB,C,r,\nA,B,t,500\n".encode("cp1252"), "members.csv"
    )
    save("node,x,y\nA,yes,yes\nB,,1\n", "supports.csv")
    save(loads, "nodal loads.csv")


def test_csv_files_as_people_save_them(run, save):
    csv_truss(save)
    assert run("import", ".", "--out", "a.json").exit_code == 0
    assert trussopt.analyze("a.json").stresses["loads"].tolist() == pytest.approx([-50, -50, 80])


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ('node,fy [kN]\nC,"1,250"\n', "ambiguous"),
        ("node,fy\nC,-60\n", "force unit is not stated"),
        ("node,fy [kN]\nD,-60\n", 'row 2: there is no node "D"'),
        ("node,fz [kN]\nC,-60\n", "axes"),
    ],
)
def test_nothing_is_misread_in_silence(run, save, loads, message):
    csv_truss(save, loads)
    result = run("import", ".", "--out", "a.json")
    assert (result.exit_code, message in result.stderr, Path("a.json").exists()) == (2, True, False)


def test_a_formula_with_no_saved_value_is_refused(run):
    book = openpyxl.Workbook()
    book.active.title = "Nodes"
    for row in (["id", "x [m]", "y [m]"], [1, "=2*3", 0]):
        book.active.append(row)
    book.save("a.xlsx")
    assert "Nodes!B2" in run("import", "a.xlsx").stderr


@pytest.mark.parametrize("invert", [True, False])
def test_an_anastruct_system_solves_alike(invert):
    system = SystemElements(invert_y_loads=invert)
    for ends, rigidity in (
        ([[0, 0], [4, 3]], 2e5),
        ([[4, 3], [8, 0]], 1e5),
        ([[8, 0], [0, 0]], 3e5),
    ):
        system.add_truss_element(ends, EA=rigidity)
    system.add_support_hinged(1)
    system.add_support_roll(3)
    system.point_load(2, Fx=10, Fy=-60)
    ours = trussopt.analyze(trussopt.load(system))
    system.solve()
    theirs = [system.get_element_results(number)["Nmax"] for number in (1, 2, 3)]
    assert ours.forces["loads"].tolist() == pytest.approx(theirs, rel=1e-6)
    moved = system.get_node_displacements(2)
    assert ours.displacements.loc[("loads", "2")].tolist() == pytest.approx(
        [moved["ux"], moved["uy"]], rel=1e-6
    )
    system.add_element([[8, 0], [9, 1]])
    with pytest.raises(trussopt.InputError, match="beam"):
        trussopt.load(system)


def test_the_schema_takes_every_bundled_model_and_catches_slips(run):
    validator = jsonschema.Draft202012Validator(strict_json(run("schema").stdout))
    validator.check_schema(validator.schema)
    for path in (ROOT / "models").glob("*.json"):
        validator.validate(written(path) | {"$schema": "trussopt.schema.json"})
    assert not validator.is_valid(triangle(limits={"tensoin": 1}))
    assert not validator.is_valid(triangle(limits={"tension": -1}))


@pytest.mark.parametrize(
    ("key", "value"), [("E", 200), ("E", 2e11), ("density", 7.85), ("Fy", 345e3)]
)
def test_a_unit_slip_gets_a_warning(key, value):
    document = triangle()
    assert not trussopt.load(document).warnings
    document["materials"]["steel"][key] = value
    assert any(f"{key} = " in warning for warning in trussopt.load(document).warnings)
