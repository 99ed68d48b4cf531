/**
 * Whether one device's swing at one frequency is its own doing. It is asked from both sides of the terminals: start with
 * {@link io.gridstate.monitor.oscillation.forcing.UnforcedFit} for the device's, and
 * {@link io.gridstate.monitor.oscillation.forcing.GridAnswer} for the grid's.
 */
package io.gridstate.monitor.oscillation.forcing;
