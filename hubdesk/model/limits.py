"""The largest inputs that HubDesk accepts."""

MAX_SITES = 2_000
MAX_HUBS = 100
MAX_SAMPLES = 1_000_000
MAX_THREADS = 256
MAX_DATA_BYTES = 500_000_000
