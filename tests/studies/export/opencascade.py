"""A STEP file as OpenCascade reads it."""

import numpy as np
import pytest

pytest.importorskip("OCP", reason="OpenCascade is not installed: pip install -e '.[cad-tests]'")

from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.collections import DataMap_TCollection_AsciiString_TCollection_AsciiString as Settings
from OCP.GeomAbs import GeomAbs_SurfaceType
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_RetDone
from OCP.ShapeAnalysis import ShapeAnalysis_ShapeTolerance
from OCP.STEPControl import STEPControl_Reader
from OCP.TCollection import TCollection_AsciiString as Text
from OCP.TopAbs import TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopoDS import TopoDS


class StepSolid:
    """It must be one valid, closed solid."""

    def __init__(self, path):
        reader = STEPControl_Reader()
        assert reader.ReadFile(str(path)) == IFSelect_RetDone
        # The reader would turn loops and faces that face the wrong way, and other programs do not.
        repairs = Settings()
        for repair in ("Orientation", "FaceOrientation", "ShellOrientation", "Reorder", "MissingSeam"):
            repairs.Bind(Text(f"FixShape.Fix{repair}Mode"), Text("0"))
        reader.SetShapeFixParameters(repairs)
        assert reader.TransferRoots() == 1
        self.shape = reader.OneShape()
        assert self.shape.ShapeType() == TopAbs_SOLID
        (shell,) = self._parts(TopAbs_SHELL)
        assert BRep_Tool.IsClosed_s(shell)
        assert BRepCheck_Analyzer(self.shape).IsValid()
        self.surfaces = [BRepAdaptor_Surface(TopoDS.Face(face)) for face in self._parts(TopAbs_FACE)]
        # No face was split or dropped to mend it.
        assert len(self.surfaces) == path.read_text().count("ADVANCED_FACE")

    def _parts(self, kind):
        explorer = TopExp_Explorer(self.shape, kind)
        while explorer.More():
            yield explorer.Current()
            explorer.Next()

    @property
    def volume(self):
        properties = GProp_GProps()
        BRepGProp.VolumeProperties_s(self.shape, properties, 1e-7)
        return properties.Mass()

    @property
    def widest_gap(self):
        """What the reader had to allow between edges and faces."""
        return ShapeAnalysis_ShapeTolerance().Tolerance(self.shape, 1)

    def toothed_faces(self, along=5, across=3):
        """Points of each B-spline face: faces × along × across × 3."""
        return np.array(
            [
                [
                    [
                        surface.Value(u, v).Coord()
                        for v in np.linspace(surface.FirstVParameter(), surface.LastVParameter(), across)
                    ]
                    for u in np.linspace(surface.FirstUParameter(), surface.LastUParameter(), along)
                ]
                for surface in self.surfaces
                if surface.GetType() == GeomAbs_SurfaceType.GeomAbs_BSplineSurface
            ]
        )
