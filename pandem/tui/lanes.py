"""Where a run of figures goes in a sheet, from the cursor on and through its parts."""

from pandem.forms import Number
from pandem.tui.cells import Cells, Position

Lane = list[Position]


def lanes_from(cells: Cells, at: Position) -> list[Lane]:
    """One for the cursor's column of the table, and one for each later column that has its row."""
    strips = [column for part in cells.parts for column in part]
    first_row = cells.address(at)[2]
    is_option = isinstance(cells.strip(at[0]).field, Number)
    lanes = [_lane(cells, at, strips)]
    for column in strips[strips.index(at[0]) + 1 :]:
        strip = cells.strip(column)
        if first_row in strip.rows and isinstance(strip.field, Number) == is_option:
            lanes.append(_lane(cells, (column, strip.top + strip.rows.index(first_row)), strips))
    return lanes


def lanes_for_block(cells: Cells, at: Position, height: int) -> list[Lane]:
    """A column that the screen cuts into strips can also take a block shaped like the screen."""
    lanes = lanes_from(cells, at)
    if len(lanes) > 1 or at[1] + height > cells.rows(at[0]).stop:
        return lanes
    field = cells.strip(at[0]).field
    columns = dict.fromkeys(
        column for column, _row in lanes[0] if cells.strip(column).field is field
    )
    return [[(column, row) for row in cells.rows(column) if row >= at[1]] for column in columns]


def _lane(cells: Cells, start: Position, strips: list[int]) -> Lane:
    """Down its strip, and on into the next one that begins with the table's next row."""
    column, top = start
    lane = [(column, row) for row in cells.rows(column) if row >= top]
    strip = cells.strip(column)
    later = strips[strips.index(column) + 1 :]
    following = [other for other in later if cells.strip(other).rows[0] == strip.rows[-1] + 1]
    if not following:
        return lane
    other = min(following, key=lambda other: cells.strip(other).field is not strip.field)
    return lane + _lane(cells, (other, cells.rows(other)[0]), strips)
