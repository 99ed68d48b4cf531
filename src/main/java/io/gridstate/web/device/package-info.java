/**
 * The catalogue of device types. Start with {@link io.gridstate.web.device.DeviceTypeController}.
 */
package io.gridstate.web.device;
