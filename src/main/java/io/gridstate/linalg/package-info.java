/**
 * Small dense kernels for the per-frame path: multiply, Cholesky, balancing and the matrix exponential. Nothing here
 * allocates after construction, and all tuning for speed stays in this package.
 */
package io.gridstate.linalg;
