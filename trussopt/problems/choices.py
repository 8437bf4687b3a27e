"""What each group of a truss may be, as tables that a whole population can look up."""

from typing import NamedTuple

import numpy as np

from trussopt.arrays import Floats, Integers
from trussopt.checks.bars import Bars, Shapes
from trussopt.checks.capacities import capacities, search_table
from trussopt.compiled import compiled
from trussopt.model.sections import Section
from trussopt.model.sizes import Sizes
from trussopt.model.truss import Group, Truss
from trussopt.problems.problem import Space


class Properties(NamedTuple):
    """What the analysis and the checks need of some designs, which are the last axis."""

    areas: Floats
    line_masses: Floats
    capacities: Floats
    """Tension and compression x kinds of member x designs."""


class Tables(NamedTuple):
    """Every group's sections, end to end. A continuous group has one entry: a unit area."""

    variables: Integers
    """The variable that sizes each group; -1 for a fixed group."""
    continuous: Integers
    group_starts: Integers
    areas: Floats
    line_masses: Floats
    kind_groups: Integers
    kind_starts: Integers
    capacities: Floats


class Choices:
    """Maps a search's variables to sections. There is one variable per group with a choice.

    A continuous variable is an area in the model's units.
    """

    def __init__(self, truss: Truss, bars: Bars) -> None:
        self._truss = truss
        self._bars = bars
        self.sections = [self._options(group) for group in truss.groups]
        is_continuous = np.array([group.area_range is not None for group in truss.groups])
        counts = np.array([len(sections) for sections in self.sections])
        self.groups = np.flatnonzero(is_continuous | (counts > 1))
        """The group that each variable sizes."""
        bounds = np.array([self._bounds(group) for group in self.groups.tolist()]).reshape(-1, 2)
        self.space = Space(bounds[:, 0].copy(), bounds[:, 1].copy(), ~is_continuous[self.groups])
        self.capacity_tables = [
            search_table(truss.limits, bars[bars.rows_of(group)], sections)
            for group, sections in enumerate(self.sections)
        ]
        """For each group: tension and compression x its kinds of member x its sections."""
        self.tables = self._flatten(is_continuous.astype(np.intp), counts)
        self._curved = np.flatnonzero(is_continuous[bars.group] & bool(truss.limits.buckling))
        """The kinds whose capacity is not in proportion to a continuous area."""
        self._curved_bars = bars[self._curved]
        self.is_curved = len(self._curved) > 0

    def _options(self, group: Group) -> tuple[Section, ...]:
        if group.area_range is not None:
            return (Section(self._truss.units.area.size),)
        return group.possible_sections

    def _bounds(self, group: int) -> tuple[float, float]:
        area_range, unit = self._truss.groups[group].area_range, self._truss.units.area.size
        if area_range is None:
            return 0.0, len(self.sections[group]) - 1.0
        return area_range[0] / unit, area_range[1] / unit

    def _flatten(self, continuous: Integers, counts: Integers) -> Tables:
        variables = np.full(len(counts), -1)
        variables[self.groups] = np.arange(len(self.groups))
        listed = [
            (section.area, group.line_mass(section))
            for group, sections in zip(self._truss.groups, self.sections, strict=True)
            for section in sections
        ]
        areas, line_masses = np.array(listed).T.copy()
        kind_counts = counts[self._bars.group]
        return Tables(
            variables=variables,
            continuous=continuous,
            group_starts=np.cumsum(counts) - counts,
            areas=areas,
            line_masses=line_masses,
            kind_groups=self._bars.group,
            kind_starts=np.cumsum(kind_counts) - kind_counts,
            capacities=np.hstack([table.reshape(2, -1) for table in self.capacity_tables]),
        )

    def blank(self, count: int) -> Properties:
        """Arrays for `fill` to write the properties of `count` designs into."""
        by_group = np.ones((2, len(self.sections), count))
        return Properties(by_group[0], by_group[1], np.ones((2, len(self._bars), count)))

    def fill(self, designs: Floats, properties: Properties) -> None:
        """Look up the properties of designs, one a row."""
        _look_up(self.tables, designs, properties)
        if self.is_curved:
            shapes = Shapes(properties.areas[self._curved_bars.group])
            found = capacities(self._truss.limits, self._curved_bars, shapes)
            properties.capacities[:, self._curved] = found

    def properties(self, designs: Floats) -> Properties:
        """The same, in new arrays."""
        properties = self.blank(len(designs))
        self.fill(np.ascontiguousarray(designs), properties)
        return properties

    def listed(self, variable: int) -> tuple[Floats, Floats]:
        """The area and the mass per length of each section of a discrete variable."""
        return self.of_group(self.groups[variable])

    def of_group(self, group: int) -> tuple[Floats, Floats]:
        """The same for any group. A continuous one has a single entry: a unit area."""
        start = self.tables.group_starts[group]
        entries = slice(start, start + len(self.sections[group]))
        return self.tables.areas[entries], self.tables.line_masses[entries]

    def options(self, variable: int, values: Floats) -> Properties:
        """The same for some values of one variable: its own group and kinds alone."""
        group, tables = self.groups[variable], self.tables
        start = tables.group_starts[group]
        if self.space.discrete[variable]:
            entries = values.astype(np.intp)
            listed = start + entries
            by_kind = self.capacity_tables[group][:, :, entries]
            return Properties(tables.areas[listed], tables.line_masses[listed], by_kind)
        areas, bars = values * tables.areas[start], self._bars[self._bars.rows_of(group)]
        by_kind = capacities(self._truss.limits, bars, Shapes(areas[None]))
        return Properties(areas, values * tables.line_masses[start], by_kind)

    def position(self, sizes: Sizes) -> Floats:
        """The design with these sizes or, where one is not a choice, with the nearest area."""
        design = []
        for group, is_discrete in zip(self.groups, self.space.discrete, strict=True):
            options, size = self.sections[group], sizes[group]
            misses = [(each != size, abs(each.area - size.area)) for each in options]
            design.append(misses.index(min(misses)) if is_discrete else size.area / options[0].area)
        return self.space.clip(np.array(design, dtype=float))

    def sizes(self, design: Floats) -> Sizes:
        """The section of each group in one design."""
        sizes = [sections[0] for sections in self.sections]
        for group, value, is_discrete in zip(self.groups, design, self.space.discrete, strict=True):
            options = self.sections[group]
            sizes[group] = options[int(value)] if is_discrete else Section(value * options[0].area)
        return tuple(sizes)


@compiled
def _look_up(tables: Tables, designs: Floats, properties: Properties) -> None:
    for group, variable in enumerate(tables.variables):
        for lane in range(len(designs)):
            entry, scale = _entry(designs, lane, variable, tables.continuous[group])
            entry += tables.group_starts[group]
            properties.areas[group, lane] = scale * tables.areas[entry]
            properties.line_masses[group, lane] = scale * tables.line_masses[entry]
    for kind, group in enumerate(tables.kind_groups):
        for lane in range(len(designs)):
            entry, scale = _entry(designs, lane, tables.variables[group], tables.continuous[group])
            entry += tables.kind_starts[kind]
            properties.capacities[0, kind, lane] = scale * tables.capacities[0, entry]
            properties.capacities[1, kind, lane] = scale * tables.capacities[1, entry]


@compiled
def _entry(designs: Floats, lane: int, variable: int, continuous: int) -> tuple[int, float]:
    """Which of its sections a group has, and the multiple of it."""
    if variable < 0:
        return 0, 1.0
    if continuous:
        return 0, designs[lane, variable]
    return int(designs[lane, variable]), 1.0
