"""guji's logger. The command line prints it; a program that imports guji may listen to it.

At INFO it names the config in use, and at DEBUG it gives the traceback of an internal error.
"""

import logging

log = logging.getLogger("guji")
