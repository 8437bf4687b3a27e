"""What a code check assumed or left out, which a report must say."""

from collections.abc import Iterator

import numpy as np

from trussopt.checks.aisc.angles import built_up_slenderness
from trussopt.checks.bars import Shapes
from trussopt.checks.capacities import limit_states, shape_sets
from trussopt.checks.limit_state import NOT_COVERED
from trussopt.errors import listing, quote
from trussopt.model.sizes import Sizes
from trussopt.problems.assessment import Assessment, Assessor


def assumptions(assessor: Assessor, assessment: Assessment) -> Iterator[str]:
    """Each as a sentence or two."""
    truss = assessor.truss
    if (code := truss.limits.code) is None:
        return
    if np.isnan(truss.members.effective_area_ratios).any():
        area = "Ae = 0.75 Ag" if code.is_aisc else "Anet = A"
        yield f"Rupture takes {area} where the model gives no ratio; check it at the connections."
    if code.is_aisc:
        yield from _angles(assessor, assessment.sizes)
    pushed = assessment.solution.forces[truss.loading.for_strength].min(axis=0) < 0
    groups: dict[str, list[str]] = {}
    for group in np.unique(truss.members.groups[pushed]).tolist():
        if reasons := "; ".join(_exclusions(assessor, group)):
            groups.setdefault(reasons, []).append(quote(truss.groups[group].name))
    for reasons, names in groups.items():
        yield f"Some sections of {listing(names)} are left out for compression: {reasons}."


def _angles(assessor: Assessor, sizes: Sizes) -> Iterator[str]:
    truss = assessor.truss
    pairs = [(group.detailing, size.shape) for group, size in zip(truss.groups, sizes, strict=True)]
    if any(shape == "angle" and detailing.angle != "concentric" for detailing, shape in pairs):
        yield (
            "E5 takes each single angle as a web or individual member, loaded through the same leg "
            "at both ends, welded or with two bolts or more, with no transverse load, and on the "
            "same side of the chord as its neighbours."
        )
    for group, size in enumerate(sizes):
        if size.shape == "double-angle" and len(
            bars := assessor.bars[assessor.bars.rows_of(group)]
        ):
            count = np.max(built_up_slenderness(bars, Shapes.of([size]))[1]["connectors"][0])
            fastening = truss.groups[group].detailing.connector_type
            yield (
                f"E6 takes the members of {quote(truss.groups[group].name)} to have welded or "
                f"pretensioned ends, and {count:.0f} {fastening} connectors between them."
            )


def _exclusions(assessor: Assessor, group: int) -> list[str]:
    truss, bars = assessor.truss, assessor.bars[assessor.bars.rows_of(group)]
    reasons = (
        state.name.removeprefix(NOT_COVERED)
        for _, shapes in shape_sets(truss.groups[group].sections)
        for state in limit_states(truss.limits, bars, shapes)
        if state.name.startswith(NOT_COVERED) and np.isfinite(state.capacity).any()
    )
    return list(dict.fromkeys(reasons))
