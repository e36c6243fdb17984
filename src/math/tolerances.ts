// Every tolerance of the library, with its unit and its reason.

/** Share of a coordinate's size that bounds the rounding of a rigid transform, with room to spare. */
export const ROUNDING = 1e-12;

// The exact measure

/** Share of the product of its rows' sizes that bounds the rounding of a 3 × 3 determinant of differences. */
export const DETERMINANT_ROUNDING = 1e-15;

/** Share of its radius within which a ball's centre is so near a surface that solid angles lose their digits. */
export const CENTER_ON_SURFACE = 1e-4;

// Contact

/** Metres within which surfaces get a spring before they touch; for a small body, this share of its radius. */
export const CONTACT_MARGIN = 0.01;
export const CONTACT_MARGIN_SHARE = 0.25;

/** Metres of overlap that count as a graze, as at a seam; for a thin body, this share of its thickness. */
export const CONTACT_SLOP = 0.002;
export const CONTACT_SLOP_SHARE = 0.2;

/** Radians of bend below which an edge is only a line drawn on a flat face. Single precision bends less. */
export const FLAT_EDGE = 1e-4;

/** Sine of the angle below which two edges are parallel, and their cross product is no normal. */
export const PARALLEL_EDGES = 1e-3;

/** Radians by which a corner or an edge may miss facing its partner, and still be the next to touch it. */
export const FACING_SLACK = 0.08;

/** Cosine within which the normals of two springs belong to one patch (4°). */
export const SAME_PATCH_COSINE = 0.9975;

/** Cosine within which a spring takes over the force of one from the step before (25°). */
export const SAME_CONTACT_COSINE = 0.9;

/** m/s below which nothing bounces, even without gravity. */
export const SLOWEST_BOUNCE = 0.02;

/** Share by which an inertia may differ from a formula's and still have come from it, 10 km from the origin too. */
export const SAME_INERTIA = 1e-6;

// The spectral measure

/** Radians of phase below which a transform's closed form cancels, and its power series is used. */
export const SERIES_PHASE = 0.5;

/** Product of a triangle's three phase differences, in rad³, above which its closed form is as good as an f32. */
export const DISTINCT_PHASES = 1e-8;

/** Radians within which two triangles face the same way, allowing for coordinates that were saved as f32. */
export const SAME_FACET = 1e-3;

/** Share of a cell's side within which points count as equally far out when its bead is placed. */
export const BEAD_TIE = 1e-5;

// Babylon.js

/** Share of a node's scale below which shear in its world matrix is only the rounding of single precision. */
export const SINGLE_PRECISION_SHEAR = 1e-5;

// Mesh repair

/** Shares of a model's size across which loose vertices are welded, narrowest first: rounding, then exporters' digits. */
export const SEAM_WIDTHS = [1e-7, 1e-6, 1e-5];

/** The same for gaps so wide that they could be detail. They must also be under this share of the edges beside them. */
export const GAP_WIDTHS = [1e-4, 1e-3];
export const GAP_SHARE_OF_EDGE = 0.25;

/** Share of a coordinate's size that a few operations in single precision lose. */
export const SINGLE_ROUNDING = 4e-7;

/** Share of a model's size within which two of its faces touch, and do not cross. */
export const TOUCHING_FACES = 1e-6;

/** Share of its size within which a rim or a part lies in one plane. */
export const FLAT_SHARE = 1e-5;
