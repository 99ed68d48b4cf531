/**
 * One detector for each kind of event, and the log that they write to. Start with
 * {@link io.gridstate.monitor.event.Detector}; {@link io.gridstate.monitor.event.DisturbanceClassifier} runs before
 * them, and tells a disturbance from bad data.
 */
package io.gridstate.monitor.event;
