"""The views of an optimised spur gear. Their modules load only when one is asked for."""

from collections.abc import Callable
from dataclasses import replace

from gearstudy.tasks._declare.views import Drawing, Picture, Views
from gearstudy.tasks._spur_root.optimizers.optimum import Optimum
from gearstudy.tasks._spur_root.views import In, spur_views


def optimum_views(optimum: Callable[[In], Optimum]) -> Views[In]:
    def pictures(design: In) -> list[Picture]:
        from gearstudy.tasks._spur_root.optimizers.pictures import optimum_pictures

        return optimum_pictures(design, optimum(design))

    def drawing(design: In) -> Drawing:
        from gearstudy.tasks._spur_root.optimizers.drawing import optimum_drawing

        return optimum_drawing(design, optimum(design))

    plain: Views[In] = spur_views(lambda design: (design.pair(), optimum(design).fillet))
    return replace(plain, pictures=pictures, drawing=drawing)
