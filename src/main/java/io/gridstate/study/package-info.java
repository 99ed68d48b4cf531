/**
 * The simulator. A {@link io.gridstate.study.Scenario} is a grid, its devices and what happens to them; running it
 * gives each device's noise-free {@link io.gridstate.study.Trace}, which a {@link io.gridstate.study.Meter} turns into
 * frames. The devices are the classes that the filters use.
 */
package io.gridstate.study;
