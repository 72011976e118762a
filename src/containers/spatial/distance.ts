/** Squares overflow above about 1e154, and vanish below 1e-162. */
const HUGE = 1e150;
const TINY = 1e-150;
const SHRINK = 2 ** -600;
const MAGNIFY = 2 ** 600;

/** A power of two that brings lengths near `length` to where their squares are accurate. */
export const scaleFor = (length: number): number =>
  length > HUGE ? SHRINK : length < TINY ? MAGNIFY : 1;

/** Widens a radius by more than a distance can be rounded, so that no edge is missed. */
export const SLACK = 1 + 2 ** -20;
