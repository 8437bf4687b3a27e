"""The problem that a model poses. Each kind is imported only when it is needed."""

from trussopt.model.formula import Formula
from trussopt.model.loading import Model
from trussopt.model.truss import Truss
from trussopt.problems.problem import Problem


def pose(model: Model) -> Problem:
    """Set a model up for searching."""
    if isinstance(model, Truss):
        from trussopt.problems.truss import TrussProblem

        return TrussProblem(model)
    if isinstance(model, Formula):
        from trussopt.problems.formula import FormulaProblem

        return FormulaProblem(model)
    from trussopt.problems.standard_function import FunctionProblem

    return FunctionProblem(model)
