"""The flags that `eval` and `export` share."""

from typing import Annotated

from cyclopts import Parameter

from gearstudy.studies._export.options import ExportOptions

ExportFlags = Annotated[ExportOptions, Parameter(name="*", group="Outlines and solids")]
