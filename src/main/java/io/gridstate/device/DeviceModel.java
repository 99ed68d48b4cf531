package io.gridstate.device;

import io.gridstate.filter.Model;

/** A device type with parameter values, as the filters see it. For one thread at a time. */
public record DeviceModel(DeviceType type, Context context) implements Model {
    @Override
    public Sizes sizes() {
        return type.schema().sizes();
    }

    @Override
    public void f(double[] x, double[] u, double[] dx) {
        type.f(x, u, context, dx);
    }

    @Override
    public void h(double[] x, double[] u, double[] z) {
        type.h(x, u, context, z);
    }
}
