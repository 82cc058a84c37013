"""A spur pair in plane strain with its contact meshed, in scikit-fem. It shares no code with the task.

Each gear is a whole ring, fixed at its bore, with the five teeth nearest to the mesh cut on it. It is meshed
in quadratic triangles. At each position the nodes of three pinion flanks press on the gear's flanks, and the
gear's tip corners on the pinion's. Each flank gives way along its own normal.

Lengths are in modules. The gears have no undercut, and their profile shifts cancel.
"""

import math
from functools import cached_property

import numpy as np
import shapely
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls
from scipy.sparse import block_diag, csr_array, hstack
from scipy.sparse.linalg import splu
from scipy.spatial import Delaunay, KDTree
from skfem import Basis, ElementTriP2, ElementVector, MeshTri
from skfem.models.elasticity import lame_parameters, linear_elasticity

WORKING = (-1, 0, 1)
GROWTH = 0.6  # of the elements' size, with their distance from the working flanks


def xy(points):
    return np.column_stack([points.real, points.imag])


def factored(matrix):
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})


class Wheel:
    """`size` is that of the elements on the working flanks. A tooth stands on +y, with its flank at x > 0."""

    def __init__(self, teeth, degrees, shift, size):
        self.teeth, self.alpha, self.shift = teeth, math.radians(degrees), shift
        self.base = teeth / 2 * math.cos(self.alpha)
        self.root, self.tip = teeth / 2 - 1.25 + shift, teeth / 2 + 1 + shift
        self.half_angle = (math.pi / 2 + 2 * shift * math.tan(self.alpha)) / teeth
        self.half_angle += math.tan(self.alpha) - self.alpha
        form, tip = (math.sqrt(r**2 - self.base**2) for r in (abs(self.fillet(2)[0]), self.tip))
        edges = math.ceil((tip**2 - form**2) / (2 * self.base) / size)
        corners = np.sqrt(np.linspace(form**2, tip**2, edges + 1))  # at equal steps of arc
        self.rolls = np.interp(np.arange(2 * edges + 1), 2 * np.arange(edges + 1), corners)
        self.stiffness, self.loads = self.assemble(self.mesh(size))

    def normal(self, roll, tooth=0):
        return np.exp(1j * (roll / self.base - self.half_angle - 2 * math.pi * tooth / self.teeth))

    def flank(self, roll, tooth=0):
        return self.normal(roll, tooth) * (roll + 1j * self.base)

    def fillet(self, count, tool_radius=0.38):
        """What the rack's round tip leaves, from the form point down. Its normal meets the pitch point."""
        r, depth = self.teeth / 2, 1.25 - tool_radius - self.shift
        aside = math.pi / 4 + (1.25 - tool_radius) * math.tan(self.alpha) + tool_radius / math.cos(self.alpha)
        centre = -depth / np.tan(np.linspace(self.alpha, math.pi / 2, count)) - 1j * depth
        return (1j * r + centre * (1 + tool_radius / abs(centre))) * np.exp(-1j * (aside - centre.real) / r)

    def outline(self, size):
        """Clockwise."""
        coarse = max(size, 0.3)
        fillet = self.fillet(2 + math.ceil(0.5 / coarse))[1:]
        idle_rolls = np.linspace(self.rolls[-1], self.rolls[0], 1 + math.ceil(2 / coarse))
        idle = np.append(self.flank(idle_rolls), fillet)
        working = np.append(self.flank(self.rolls[::-2]), fillet)
        across = 1 + math.ceil(0.3 / size)
        land = 1j * self.tip * np.exp(1j * np.angle(idle[0] / 1j) * np.linspace(-1, 1, across + 1)[1:-1])
        points = []
        for tooth in range(-2, 3):
            one = np.concatenate(
                [-idle[:0:-1].conj(), [-idle[0].conj()], land, working if tooth in WORKING else idle]
            )
            points.append(one[:-1] * np.exp(-2j * math.pi * tooth / self.teeth))
        rest = np.linspace(5 * math.pi / self.teeth, 2 * math.pi - 5 * math.pi / self.teeth, 32)
        return np.concatenate([*points, 1j * self.root * np.exp(-1j * rest[:-1])])

    def mesh(self, size):
        outline, bore = self.outline(size), 0.6 * self.root * np.exp(2j * math.pi * np.arange(40) / 40)
        body = shapely.Polygon(xy(outline), [xy(bore)])
        flanks = KDTree(xy(np.concatenate([self.flank(self.rolls, tooth) for tooth in WORKING])))
        points, step = np.append(outline, bore), self.tip
        # Each square is quartered until it is as small as its place asks.
        squares = step / 2 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
        while len(squares):
            wanted = np.minimum(size + GROWTH * flanks.query(xy(squares))[0], 0.25 * self.root)
            done = squares[step <= 1.4 * wanted]
            done = done[shapely.contains_xy(body, done.real, done.imag)]
            points = np.append(
                points, done[shapely.distance(body.boundary, shapely.points(xy(done))) > step / 2]
            )
            squares = np.add.outer(
                squares[step > 1.4 * wanted], step / 4 * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
            )
            squares, step = squares.ravel(), step / 2
        triangles = Delaunay(xy(points)).simplices
        a, b, c = points[triangles].T
        inside = shapely.contains_xy(body, *xy((a + b + c) / 3).T)
        area = abs(((b - a).conj() * (c - a)).imag)[inside].sum() / 2
        assert abs(area - body.area) < 1e-6, "the triangles do not follow the outline"
        return MeshTri(xy(points).T.copy(), triangles[inside].T.copy())

    def assemble(self, mesh):
        """The stiffness, and a unit force along the normal at each node of the working flanks."""
        basis = Basis(mesh, ElementVector(ElementTriP2()), intorder=2)
        stiffness = linear_elasticity(*lame_parameters(1.0, 0.3)).assemble(basis)
        fixed = basis.get_dofs(lambda x: np.hypot(*x) <= 0.6 * self.root * (1 + 1e-9))
        free = basis.complement_dofs(fixed)
        along_x, along_y = basis.split_indices()
        corners = np.array([self.flank(self.rolls[::2], tooth) for tooth in WORKING])
        places = np.repeat(corners, 2, axis=1)
        nodes = KDTree(basis.doflocs.T[along_x]).query(xy(np.ravel(places[:, 1:] + places[:, :-1]) / 2))[1]
        normals = np.concatenate([self.normal(self.rolls, tooth) for tooth in WORKING])
        loads, each = np.zeros((basis.N, len(nodes))), np.arange(len(nodes))
        loads[along_x[nodes], each], loads[along_y[nodes], each] = normals.real, normals.imag
        return stiffness[free][:, free], loads[free]

    @cached_property
    def flexibility(self):
        return self.loads.T @ factored(self.stiffness).solve(self.loads)

    def shares(self, tooth, rolls):
        """How the working flanks' nodes share a force at each of these roll lengths."""
        corners = self.rolls[::2]
        edge = np.searchsorted(corners[1:-1], rolls)
        t = (rolls - corners[edge]) / np.diff(corners)[edge]
        shares, first = np.zeros((len(rolls), self.loads.shape[1])), WORKING.index(tooth) * len(self.rolls)
        for node, shape in enumerate([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)]):
            shares[np.arange(len(rolls)), first + 2 * edge + node] = shape
        return shares


def facing(own, mate, nominal, rolls):
    """Of some points of a flank that meets the line of action at `nominal`: those that face the mate's flank.

    Gives their roll lengths, the mate's, and the gaps. Each lies on a turned copy of the mate's involute.
    """
    distance = (own.teeth + mate.teeth) / 2
    seen = 1j * distance - np.exp(1j * (own.alpha + (rolls - nominal) / own.base)) * (rolls + 1j * own.base)
    mate_rolls = np.sqrt(np.maximum(abs(seen) ** 2 - mate.base**2, 0))
    copy = mate_rolls - mate.base * (np.angle(seen / (mate_rolls + 1j * mate.base)) - own.alpha)
    gaps = copy - (distance * math.sin(own.alpha) - nominal)
    near = (mate.rolls[0] <= mate_rolls) & (mate_rolls <= mate.rolls[-1]) & (gaps < 0.02)
    return rolls[near], mate_rolls[near], gaps[near]


def contacts(pinion, gear, phase, relief):
    """Each one's shares on the pinion and on the gear, and its gap, `phase` pitches after the pitch point."""
    pitch, line = math.pi * math.cos(pinion.alpha), (pinion.teeth + gear.teeth) / 2 * math.sin(pinion.alpha)
    on_pinion, on_gear, gaps = [], [], []
    for pair in WORKING:
        nominal = pinion.base * math.tan(pinion.alpha) + (phase + pair) * pitch
        rolls, gear_rolls, gap = facing(pinion, gear, nominal, pinion.rolls)
        corner, under_corner, corner_gap = facing(gear, pinion, line - nominal, gear.rolls[-1:])
        rolls, gear_rolls = np.append(rolls, under_corner), np.append(gear_rolls, corner)
        on_pinion.append(pinion.shares(pair, rolls))
        on_gear.append(gear.shares(-pair, gear_rolls))
        gaps.append(
            np.append(gap, corner_gap)
            + relief(pinion.rolls[-1] - rolls)
            + relief(gear.rolls[-1] - gear_rolls)
        )
    return np.vstack(on_pinion), np.vstack(on_gear), np.concatenate(gaps)


def condensed_lags(pinion, gear, positions, load):
    """Each gear is factored once. The forces have the least energy with none below 0. `load` is F/(E b m)."""
    spring = 1e6  # the load comes through one so soft that it stays constant
    for on_pinion, on_gear, gaps in positions:
        flexibility = on_pinion @ pinion.flexibility @ on_pinion.T + on_gear @ gear.flexibility @ on_gear.T
        lower = cholesky(flexibility + spring, lower=True)
        forces = nnls(lower.T, solve_triangular(lower, spring * load - gaps, lower=True))[0]
        yield spring * (load - forces.sum())


def penalty_lags(pinion, gear, positions, load):
    """As a general program does it: stiff springs close the gaps, and the whole system is solved again until
    the set of closed ones stays. The lag is the last unknown, and starts from the position before."""
    stiffness, penalty = block_diag([pinion.stiffness, gear.stiffness, [[0]]]), 1e3
    pinion_nodes, gear_nodes = csr_array(pinion.loads.T), csr_array(gear.loads.T)
    motion = np.zeros(stiffness.shape[0])
    for on_pinion, on_gear, gaps in positions:
        parts = [
            -csr_array(on_pinion) @ pinion_nodes,
            -csr_array(on_gear) @ gear_nodes,
            np.ones((len(gaps), 1)),
        ]
        closing = hstack(parts, format="csr")
        closed, before = (closing @ motion > gaps) | (gaps == gaps.min()), None
        while not np.array_equal(closed, before):
            forces = penalty * closing[closed].T @ gaps[closed]
            forces[-1] += load
            motion = factored(stiffness + penalty * closing[closed].T @ closing[closed]).solve(forces)
            closed, before = closing @ motion > gaps, closed
        yield motion[-1]


def transmission_error(
    size,
    solver=condensed_lags,
    *,
    pinion_teeth=24,
    mate_teeth=72,
    module=4,
    face_width=50,
    pressure_angle=20,
    profile_shift=0,
    torque=500,
    tip_relief=0,
    tip_relief_length=1,
):
    """The lag in µm at 32 positions, for steel, and the number of unknowns. The names are the task's."""
    pinion = Wheel(pinion_teeth, pressure_angle, profile_shift, size)
    gear = Wheel(mate_teeth, pressure_angle, -profile_shift, size)
    load = 1000 * torque / (pinion.base * module) / (206_000 * face_width * module)

    def relief(below_tip):
        return tip_relief / (1000 * module) * np.maximum(1 - below_tip / tip_relief_length, 0)

    positions = (contacts(pinion, gear, (position / 32 + 0.5) % 1 - 0.5, relief) for position in range(32))
    lags = np.array(list(solver(pinion, gear, positions, load)))
    return 1000 * module * lags, len(pinion.loads) + len(gear.loads)
