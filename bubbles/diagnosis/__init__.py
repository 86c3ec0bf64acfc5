"""Why a graph has the bubbles that it has: witnesses, suspicious structure, and repairs."""
