import sys

from crosscal.cli import main

sys.exit(main())
