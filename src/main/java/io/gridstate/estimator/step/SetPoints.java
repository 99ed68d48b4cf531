package io.gridstate.estimator.step;

import io.gridstate.device.Context;
import io.gridstate.device.DeviceSchema;
import io.gridstate.device.Parameter;
import io.gridstate.estimator.EstimatorSettings;

/** The set points that arrive with a frame: in the schema's order, and NaN where not sent. */
public final class SetPoints {
    private SetPoints() {}

    public static void check(DeviceSchema schema, double[] sent) {
        for (int k = 0; k < sent.length; k++) {
            Parameter setPoint = schema.setPoints().get(k);
            if (!Double.isNaN(sent[k])) {
                EstimatorSettings.inRange(sent[k], setPoint.min(), setPoint.max(), setPoint.name(), setPoint.unit());
            }
        }
    }

    public static void assign(DeviceSchema schema, double[] sent, Context c) {
        for (int k = 0; k < sent.length; k++) {
            if (!Double.isNaN(sent[k])) {
                c.set(schema.setPoints().get(k), sent[k]);
            }
        }
    }
}
