// Every tolerance of the library, with its unit and its reason.

/** Share of a coordinate's size that bounds the rounding of a rigid transform, with room to spare. */
export const ROUNDING = 1e-12;

/** Share of a coordinate's size that a few operations in double precision lose. */
export const DOUBLE_ROUNDING = 1e-14;

/** Share of a coordinate's size that a few operations in single precision lose. */
export const SINGLE_ROUNDING = 4e-7;

/** Radians within which two triangles face the same way, allowing for coordinates that were saved as f32. */
export const SAME_FACET = 1e-3;

// The exact measure

/** Share of the product of its rows' sizes that bounds the rounding of a 3 × 3 determinant of differences. */
export const DETERMINANT_ROUNDING = 1e-15;

/** Share of its length below which a triangle's width leaves rounding a say in its normal. */
export const NEEDLE_WIDTH = 1e-6;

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

/** Cosine within which the solver gives springs one normal (0.25°). */
export const SAME_NORMAL_COSINE = 0.99999;

/** Metres of gap at which a spring has lost three quarters of its say in where its patch's friction acts. */
export const TOUCHING_GAP = 0.0005;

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

/** Share of a cell's side within which points count as equally far out when its bead is placed. */
export const BEAD_TIE = 1e-5;

/** Share of a tile's volume within which two form factors are those of the same tile. */
export const SAME_TILE = 1e-7;

// Mesh repair

/** Share of a model's size within which vertices are the same point. Its inverse must fit in 32 bits. */
export const SAME_POINT = 3e-10;

/** Shares of a model's size across which loose vertices are welded, narrowest first: rounding, then exporters' digits. */
export const SEAM_WIDTHS = [1e-7, 1e-6, 1e-5];

/** The same for gaps so wide that they could be detail. They must also be under this share of the faces beside them. */
export const GAP_WIDTHS = [1e-4, 1e-3];
export const GAP_SHARE_OF_EDGE = 0.25;

/** Share of a model's size within which two of its faces touch, and do not cross. */
export const TOUCHING_FACES = 1e-6;

/** Share of its size within which a rim or a part lies in one plane. */
export const FLAT_SHARE = 1e-5;

/** Share of a polygon's size by which its points are moved before it is triangulated, so that no three are on a line. */
export const POLYGON_JITTER = 1e-10;

/** Share by which two parts' volumes must differ for one to be inside the other, and not a copy of it. */
export const SAME_VOLUME = 1e-4;

// Solids

/** Metres between which a solid's size must lie, so that its fifth power, in the inertia, stays well in range. */
export const SHORTEST = 1e-12;
export const LONGEST = 1e12;

/** Metres within which a point is on a surface; for a solid under a metre across, this share of its size. */
export const SURFACE_THICKNESS = 1e-9;

/** Surface thicknesses from a point at which its surroundings are sampled, to tell a buried face from a real one. */
export const PROBE_DISTANCE = 1000;

/** Sine of the angle below which two faces through a point are the same plane. */
export const SAME_PLANE = 1e-6;

/** Size below which an entry of a rotation, or its difference from 1, is only the rounding of a quarter turn. */
export const QUARTER_TURN_ROUNDING = 1e-15;

/** Share of a point cloud's size by which a point must stand out of its hull to become a corner. */
export const HULL_FLATNESS = 1e-11;

/** Share of a curved solid's volume that the mesh which measures it may be off by. */
export const MEASURING_ERROR = 0.005;

/** Share of a boolean's size below which its mesh loses detail: about what single precision can tell apart. */
export const SMALLEST_FEATURE = 5e-8;

/** Share of the thinner one's size by which a swept solid may dip into another and only scratch it. */
export const SWEEP_GRAZE = 1e-5;

/** Share of the distance between two convex pieces to which it is found. */
export const CLOSEST_POINT_ERROR = 1e-10;

/** How far from orthonormal a saved rotation may be, after any number of turns, before it counts as damaged. */
export const SAVED_ROTATION = 1e-8;

// Babylon.js

/** Share of a node's scale below which shear in its world matrix is only the rounding of single precision. */
export const SINGLE_PRECISION_SHEAR = 1e-5;

/** Share of its width below which a box has no height: single precision leaves a turned ground about this thick. */
export const FLAT_BOX_SHARE = 1e-6;

/** Metres a second above which two surfaces slide, and static friction gives way to dynamic. */
export const SLIDING_SPEED = 0.01;

/** Share of a joint row's inverse mass that is only rounding, once the rows before it have been taken out. */
export const DEPENDENT_ROW = 1e-10;

// Carving

/** Share of a solid's size below which a cut leaves no edge, and removes no layer. */
export const CARVED_DETAIL = 1e-10;

/** Share of a solid's size by which a tool's face is put beyond one that it is flush with: above all rounding. */
export const FLUSH_CLEARANCE = 1e-13;

/** Radians within which a tool's face may be flush with a solid's, when poses have been through single precision. */
export const FLUSH_ANGLE = 1e-5;

/** Sum of cotangents by which an edge must miss Delaunay's rule to be flipped, so that a rectangle's stays. */
export const FLIP_GAIN = 1e-6;

/** Share of the smaller one's size within which two parts of a body hold on to each other. */
export const HOLDING_GAP = 1e-4;
