export const clamped = (value, least, most) => Math.max(least, Math.min(most, value));
