// Every tolerance of the library, with its unit and its reason.

/** Share of a coordinate's size that bounds the rounding of a rigid transform, with room to spare. */
export const ROUNDING = 1e-12;
