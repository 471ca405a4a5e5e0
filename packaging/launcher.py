"""The start of both frozen programs, which then share one copy of the code."""

import sys
from pathlib import Path

if Path(sys.executable).stem.lower().endswith("-gui"):
    from hubdesk.ui.app import main as open_window

    sys.exit(open_window())
else:
    from hubdesk.cli.main import main

    sys.exit(main())
