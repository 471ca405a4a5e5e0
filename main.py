"""Open the HubDesk window."""

from hubdesk.ui.app import main

if __name__ == "__main__":
    raise SystemExit(main())
