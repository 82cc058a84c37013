"""A plain scikit-fem model of the whole solid, in 27-node hexahedra, solved by sparse LU.

It takes the virtual gear's 2D grid from the product, and nothing else: the wrapping, the load, the assembly,
the solve and the stresses are its own. Lengths are in mm.
"""

import numpy as np
from scipy.sparse import bmat
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementHex2, MeshHex2, condense

from gearstudy.tasks._fem.grid import half_pitch
from gearstudy.tasks._fem.whole_model import whole_model

STEPS = np.rint(2 * ElementHex2.doflocs).astype(int).T  # of a cell's nodes: row, column, layer
GAUSS = 0.5 + np.array([-1, 1]) / np.sqrt(12)


class WholeSolid:
    """`layers` are the positions of the elements' ends, from 0 at the toe to 1 at the heel."""

    def __init__(self, design, density, layers):
        pair, fillet = design.geometry()
        shafts, m = np.radians(design.shaft_angle), design.module
        delta = np.arctan2(np.sin(shafts), design.mate_teeth / design.teeth + np.cos(shafts))
        distance = m * design.teeth / (2 * np.sin(delta))

        def wrap(point):
            r, theta = m * abs(point), np.arctan2(point.real, point.imag) / np.cos(delta)
            across = r * np.cos(delta)
            return np.array(
                [across * np.sin(theta), across * np.cos(theta), distance / np.cos(delta) - r * np.sin(delta)]
            )

        self.design, self.layers = design, np.array(layers)
        self.grid = half_pitch(fillet, design.model().depth, density)
        plane = whole_model(self.grid, design.model_teeth)
        position = np.interp(np.arange(2 * len(layers) - 1) / 2, range(len(layers)), layers)
        s = 1 - (1 - position) * design.face_width / distance
        points = (wrap(plane.points)[:, :, None] * s).reshape(3, -1)
        numbers = np.arange(points.shape[1]).reshape(-1, len(s))
        solid = numbers[plane.numbers]
        rows, columns, levels = np.ix_(*(range(0, count - 1, 2) for count in solid.shape[1:]))
        cells = np.array([solid[:, rows + i, columns + j, levels + k] for i, j, k in STEPS.T])
        self.cell_numbers = np.arange(cells[0].size).reshape(cells.shape[1:])
        self.basis = basis = Basis(MeshHex2(points, cells.reshape(27, -1)), ElementHex2(), intorder=5)
        unknown = np.empty(numbers.size, int)
        unknown[cells.reshape(27, -1)] = basis.element_dofs

        # Simpson's rule is exact for a shape function times a linear intensity.
        lengths = np.diff(layers)
        shares = np.zeros(len(s))
        shares[:-1:2] += lengths
        shares[1::2] += 4 * lengths
        shares[2::2] += lengths
        shares *= s if design.load_distribution == "proportional" else 1
        contact = pair.contact(fillet)
        loaded, flank_shares = plane.flank_shares(contact.radius)
        at, step = contact.point, 1e-4j * contact.direction
        normal = np.cross(wrap(at), wrap(at + step) - wrap(at - step))
        normal *= -np.sign(normal[0]) * design.load / np.linalg.norm(normal) / shares.sum()
        load = np.zeros((3, basis.N))
        load[:, unknown[numbers[loaded]]] = np.einsum("i,j,k", normal, flank_shares, shares)
        self.torque = abs(np.cross(basis.doflocs.T, load.T).sum(0)[2]) / 1000

        fixed = np.ravel(unknown[numbers[plane.fixed]].ravel() + basis.N * np.arange(3)[:, None])
        matrix, right, _, free = condense(self._stiffness(), load.ravel(), D=fixed)
        factor = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        self.displacement, self.unknowns = np.zeros_like(load), len(free)
        self.displacement.flat[free] = factor.solve(right)

        loaded, other = self._principal(1), self._principal(-1)
        self.tension, self.compression = loaded[..., 1].max(), -other[..., 0].min()
        least, greatest = np.moveaxis([loaded, other], -1, 0)
        self.von_mises = np.sqrt(greatest**2 - greatest * least + least**2).max()

    def _stiffness(self):
        """From the six scalar forms ∂v/∂x_i ∂u/∂x_j, which assemble far sooner than one form of vectors."""
        e, nu, forms = self.design.youngs_modulus, self.design.poisson_ratio, {}
        lam, mu = e * nu / ((1 + nu) * (1 - 2 * nu)), e / (2 + 2 * nu)
        for i, j in zip(*np.triu_indices(3), strict=True):
            form = BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j]).assemble(self.basis)
            forms[j, i], forms[i, j] = form.T, form
        blocks = [[lam * forms[i, j] + mu * forms[j, i] for j in range(3)] for i in range(3)]
        for i in range(3):
            blocks[i][i] += mu * (forms[0, 0] + forms[1, 1] + forms[2, 2])
        return bmat(blocks, "csr")

    def _principal(self, side):
        """Both principal stresses, least first, all over one tooth space."""
        middle, nu, found = self.design.model_teeth // 2, self.design.poisson_ratio, []
        fillets = self.cell_numbers[:, self.grid.form_row // 2 : self.grid.root_row // 2]
        for tooth, outer in ((middle, side > 0), (middle + side, side < 0)):
            places = np.array([(a, float(outer), b) for a in GAUSS for b in (0, *GAUSS, 0.5, 1)]).T
            cells = fillets[tooth, :, -1 if outer else 0].ravel()
            basis = Basis(self.basis.mesh, self.basis.elem, elements=cells, quadrature=(places, np.ones(10)))
            tangents = np.linalg.qr(basis.mapping.DF(places, cells)[:, [0, 2]].transpose(2, 3, 0, 1))[0]
            gradient = np.array([basis.interpolate(part).grad for part in self.displacement]).transpose(
                2, 3, 0, 1
            )
            strain = np.linalg.eigvalsh(tangents.mT @ (gradient + gradient.mT) @ tangents / 2)
            found.append(self.design.youngs_modulus * (strain + nu * strain[..., ::-1]) / (1 - nu**2))
        return np.array(found)
