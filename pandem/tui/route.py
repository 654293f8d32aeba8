"""The steps that a conversation has been through, and the one that it is heading for."""

from typing import NamedTuple

from pandem.tui.cells import Cells, Position


class Step(NamedTuple):
    """A question, with the key of the option that it decides; or a part of a grid."""

    name: str
    option: str | None = None
    cells: Cells | None = None
    part: list[int] | None = None
    is_book: bool = False


class GoToStep(Exception):
    def __init__(self, step: str | None, cell: Position | None = None) -> None:
        self.step = step
        self.cell = cell


class Route:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.goal = GoToStep(None)

    def arrive(self) -> None:
        """From here on, every step is asked."""
        self.goal = GoToStep(None)

    def passes(self, step: Step) -> bool:
        """Whether the step is on the way to another, and so is not to be asked."""
        self.steps.append(step)
        if self.goal.step == step.name:
            self.arrive()
        return self.goal.step is not None

    def next_grid(self) -> str:
        return f"grid {1 + sum(step.is_book or step.cells is not None for step in self.steps)}"
