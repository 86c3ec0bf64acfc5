"""The release, which every VCF, figure and saved page names, so that a result can be traced."""

VERSION = "1.1.0"
SOFTWARE = f"Bubble Explorer {VERSION}"
