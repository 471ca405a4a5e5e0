import sys

from hubdesk.cli.main import main

sys.exit(main())
