import sys

from smtbfm.bench.cli import main

sys.exit(main())
