"""The task `loaded-contact`."""

from gearstudy.tasks._declare.margins import margin_limits
from gearstudy.tasks._declare.task import Task
from gearstudy.tasks._loaded_contact.declaration import ContactInputs, ContactOutputs
from gearstudy.tasks._loaded_contact.evaluate import evaluate
from gearstudy.tasks._loaded_contact.notes import NOTES, verdict
from gearstudy.tasks._loaded_contact.views import VIEWS

loaded_contact = Task(
    "loaded-contact",
    "Transmission error, contact pressure and root stress of a spur or helical pair with relief and crown.",
    evaluate,
    ContactInputs,
    ContactOutputs,
    revision=1,
    limits=margin_limits(ContactOutputs),
    headline=[
        *("worst_te_peak_to_peak", "worst_contact_pressure", "worst_tip_load_share", "face_load_factor"),
        *("worst_pinion_root_stress", "worst_gear_root_stress"),
    ],
    verdict=verdict,
    notes=NOTES,
    views=VIEWS,
    key_inputs=[
        *("torque", "min_torque", "misalignment_tolerance"),
        *("pinion_teeth", "ratio", "module", "helix_angle", "face_width"),
    ],
    sizes=["module", "pinion_teeth", "gear_teeth", "face_width", "helix_angle", "design_center_distance"],
)
