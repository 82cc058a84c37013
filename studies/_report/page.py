"""Writes report.html."""

from gearstudy.studies._analysis.question import Texts
from gearstudy.studies._store.folder import Folder


def write_report(folder: Folder, minimize: Texts = None, maximize: Texts = None, where: Texts = None) -> None:
    pass
