/**
 * Small dense kernels for the per-frame path: multiply, Cholesky, balancing and the matrix exponential. Nothing here
 * allocates after construction, and all tuning for speed stays in this package. Start with
 * {@link io.gridstate.linalg.Matrix}.
 */
package io.gridstate.linalg;
