/**
 * What every test of a monitor sees, and how it is saved. Start with {@link io.gridstate.monitor.sample.Sample}.
 */
package io.gridstate.monitor.sample;
