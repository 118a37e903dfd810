import sys

from guji.cli import main

sys.exit(main())
