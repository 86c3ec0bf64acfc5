// The font, colours, looks and shapes of palette.py.

import VALUES from "python:bubbles.drawing.canvas.browser_palette";

export const PALETTE = VALUES;
