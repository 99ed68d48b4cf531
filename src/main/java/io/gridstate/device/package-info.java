/**
 * The catalogue of device types. One file holds one type's equations, parameters and steady state; blocks that several
 * types share stand once. Values are per unit on the device's rating, angles are in radians, and current is positive
 * out of the device. Start with {@link io.gridstate.device.DeviceType}.
 */
package io.gridstate.device;
