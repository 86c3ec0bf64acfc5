"""The Draw page: the editor, and the drawings that a browser keeps."""
