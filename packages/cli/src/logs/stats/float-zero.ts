/**
 * The start of a number that will outgrow 32 bits. From a plain 0, V8 compiles the loop around it for small integers,
 * and throws that code away at the first overflow. It prints as 0.
 */
export const FLOAT_ZERO = -0;
