"""What `loaded-contact` draws and exports for one design."""

from gearstudy.tasks._declare.views import Views
from gearstudy.tasks._loaded_contact.grinding import grinding_table
from gearstudy.tasks._loaded_contact.pictures import pictures

VIEWS = Views(pictures=pictures, table=grinding_table)
