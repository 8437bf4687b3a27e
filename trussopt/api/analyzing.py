"""`trussopt.analyze`."""

from dataclasses import replace

from trussopt.analysis.crosscheck import largest_differences
from trussopt.api.stored_designs import DesignSource, open_design
from trussopt.model.loading import Source, load
from trussopt.problems.assessment import Assessor
from trussopt.results.common import read_only
from trussopt.results.design_result import Analysis
from trussopt.results.truss_analysis import build_analysis


def analyze(model: Source, design: DesignSource = None, *, verify: bool = False) -> Analysis:
    """Solve one design and check it against the model's limits.

    `design` is a result, the path of a `result.json`, or a dictionary from group to area or
    section name. Groups that it leaves out keep the size in the model. With `verify`, a planar
    truss is also solved in anaStruct, and `verification` holds the largest differences.
    """
    truss, warnings = load(model), list[str]()
    assessor = Assessor(truss)
    assessment = assessor.assess(open_design(design, warnings).sizes(truss))
    analysis = build_analysis(assessor, assessment)
    if verify:
        force, displacement = largest_differences(truss, assessment.solution)
        found = {"program": "anaStruct", "force": force, "displacement": displacement}
        analysis = replace(analysis, verification=read_only(found))
    return replace(analysis, warnings=(*analysis.warnings, *warnings))
